"""The Explore page: the plan for a budget on one screen, and its details below."""

from reliefplan.language import _
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.explore import (
    closures,
    downloads,
    fairness,
    field,
    first_screen,
    own_plan,
    tables,
)


def show() -> None:
    front, outcome = first_screen.show()
    is_routed = state.current_scenario().area.routes is not None
    section, tab = widgets.sections(
        "explore-section",
        {
            "tables": _("Centres and villages"),
            "field": _("Calendar and loading"),
            "fairness": _("Fairness"),
            **({"closures": _("Closures")} if is_routed else {}),
            "own": _("Your own plan"),
            "downloads": _("Keep and export"),
        },
    )
    with tab, explained():
        if section == "own":
            own_plan.show(front, outcome)
        elif section == "downloads":
            downloads.show(front, outcome)
        elif section == "field":
            field.show(outcome)
        elif section == "closures":
            closures.show(outcome)
        elif outcome is None:
            text.note(_("This will show once there is a plan."))
        elif section == "fairness":
            fairness.show(outcome)
        else:
            tables.show(outcome)
