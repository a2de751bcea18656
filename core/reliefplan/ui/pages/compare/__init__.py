"""The Compare page: the two behaviours against each other, and pinned plans side by side."""

from reliefplan.language import _
from reliefplan.ui.elements import widgets
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.compare import behaviours, pinned


def show() -> None:
    section, tab = widgets.sections(
        "compare-section",
        {
            "budget": _("Two behaviours"),
            "curves": _("Budget by budget"),
            "pinned": _("Pinned plans"),
        },
    )
    views = {"budget": behaviours.at_budget, "curves": behaviours.by_budget, "pinned": pinned.show}
    with tab, explained():
        views[section]()
