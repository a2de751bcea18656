"""The choice of how an area's plan goes on from its last round."""

from reliefplan.language import _
from reliefplan.model.earlier_round import WAYS
from reliefplan.ui import state
from reliefplan.ui.elements import widgets


def take(way: str) -> None:
    work = state.workspace()
    work.scenario, work.showing_picked = work.scenario.with_way(way), False


def show_choice() -> None:
    """Draw nothing for an area that has no earlier plan."""
    earlier = state.current_scenario().earlier
    if earlier is not None and earlier.plan_then is not None:
        widgets.bound(
            widgets.choice,
            _("Last round's centres"),
            name="way",
            value=earlier.way,
            on_change=take,
            labels={way: _(name) for way, name in WAYS.items()},
            help=_("The Compare page has the three side by side."),
        )
