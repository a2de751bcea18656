"""The Compare page: the ways on from the last round, the two behaviours, and pinned plans."""

from reliefplan.aims import aim_of
from reliefplan.language import _
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.compare import behaviours, pinned, rounds

_VIEWS = {
    "rounds": rounds.show,
    "budget": behaviours.show_two_behaviours,
    "curves": behaviours.show_budget_by_budget,
    "pinned": pinned.show,
}


def show() -> None:
    titles = {
        "rounds": _("Since the last round"),
        "budget": _("Two behaviours"),
        "curves": _("Budget by budget"),
        "pinned": _("Pinned plans"),
    }
    if state.current_scenario().earlier is None:
        del titles["rounds"]
    if not aim_of(state.current_scenario()).has_front:  # its curves are of other plans altogether
        del titles["curves"]
    section, tab = widgets.sections("compare-section", titles)
    with tab, explained():
        _VIEWS[section]()
