"""Choosing the area to work on."""

from reliefplan.language import _
from reliefplan.storage.bundled import TITLES
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.elements.widgets import choice


def show_areas() -> None:
    visit, own = state.visit(), state.own_scenario()
    areas = {state.OWN: _("Yours: {name}", name=own.area.name)} if own else {}
    widgets.bound(
        choice,
        _("Area"),
        name=f"area-{own.area.digest[:8]}" if own else "area",
        value=visit.area_key,
        on_change=lambda key: setattr(visit, "area_key", key),
        labels=areas | TITLES,
    )
