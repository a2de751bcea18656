"""Closing and reopening paths: what a click on the map offers, and the list of closures."""

from collections import Counter
from collections.abc import Callable
from itertools import compress
from typing import Any

import streamlit as st

from reliefplan.aims.closures_open import flows_without_closures
from reliefplan.aims.plans import picked_plan
from reliefplan.analysis.closure_effects import cut_off
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Flows, InputError
from reliefplan.model.closures import ClosedWay, Closure, Closures
from reliefplan.planning.routing import routes_with_map
from reliefplan.presentation.text import closure_text
from reliefplan.readers import Source
from reliefplan.ui import state
from reliefplan.ui.background import closing, jobs, shown_plan
from reliefplan.ui.elements import text
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.data.dropped_files import whole_files

_MOST_ROWS = 12
_LEAST_CLICK_KM = 0.2
"""The roads on the screen are simplified, and may be this far from the real ones."""


def ask(click: dict[str, Any]) -> None:
    st.session_state["clicked-way"] = click


def show_dialog_if_asked(outcome: Outcome | None) -> None:
    """Offer to close the path that was clicked, or to reopen the closure."""
    area, flows = state.current_scenario().area, outcome.flows if outcome else None
    if not (click := st.session_state.pop("clicked-way", None)) or (routes := area.routes) is None:
        return
    closures, ways = (
        dict(enumerate(routes.closures.closed)),
        dict(enumerate(routes.source.closed_ways)),
    )
    if closure := closures.get(click.get("closure", -1)):
        _dialog(_("Closure"), lambda: _closure_row(closure, flows, "dialog"))
    elif way := ways.get(click.get("way", -1)):
        _dialog(_("Closure"), lambda: _way_row(way, flows, "dialog"))
    elif path := click.get("path"):
        _dialog(_("Close the way here"), lambda: _offer_to_close(*path, flows=flows))


def _dialog(title: str, content: Callable[[], None]) -> None:
    @st.dialog(title)
    def dialog() -> None:
        with explained():
            routes_with_map(state.current_scenario())
            content()

    dialog()


def _offer_to_close(latitude: float, longitude: float, km: float, *, flows: Flows | None) -> None:
    from reliefplan.walks.routing.snapping import clicked_spot  # slow to load

    scenario = state.current_scenario()
    kept_map = routes_with_map(scenario).map
    assert kept_map is not None
    spot = clicked_spot(kept_map, latitude, longitude, max(km, _LEAST_CLICK_KM), bridge_km=km)
    if spot is None:
        text.paragraph(_("People walk across country here. Only a mapped path can be closed."))
        return
    latitude, longitude, is_over_water = spot
    village = closure_text.nearest_village(scenario.area, latitude, longitude)
    usual = _("Crossing near {village}") if is_over_water else _("Road near {village}")
    with st.form("closing", border=False):
        text.paragraph(
            _("This is a bridge or a ford. Nobody will be able to cross it.")
            if is_over_water
            else _("Nobody will be able to pass this spot, on the road or beside it.")
        )
        name = st.text_input(_("Name"), usual.format(village=village), max_chars=80)
        if st.form_submit_button(_("Close it"), type="primary"):
            closure = Closure.at(name.strip(), latitude, longitude)
            _change(closing.wanted_closures().plus([closure]), flows)


def _change(closures: Closures, flows: Flows | None) -> None:
    closing.ask_for(closures, flows)
    st.rerun()


def _row(name: str, note: str, label: str, key: str) -> bool:
    """Show a closure with its button, and return whether that was pressed."""
    with st.container(horizontal=True, vertical_alignment="center"):
        text.paragraph(f"{name} {note}")
        return st.button(label, key=f"closure-{key}")


def _closure_row(closure: Closure, flows: Flows | None, key: str) -> None:
    name = closure_text.closure_name(state.current_scenario().area, closure)
    if _row(name, f"({closure.file})" * bool(closure.file), _("Reopen"), key):
        _change(closing.wanted_closures().minus([closure]), flows)


def _way_row(way: ClosedWay, flows: Flows | None, key: str) -> None:
    area, closures = state.current_scenario().area, closing.wanted_closures()
    is_open = way in closures.reopened
    note = _(
        "near {village}, which the map says cannot be passed",
        village=closure_text.nearest_village(area, way.latitude, way.longitude),
    )
    if _row(closure_text.way_name(way), note, _("Close again") if is_open else _("Reopen"), key):
        _change(closures.with_way(way, is_open=not is_open), flows)


def show_news(outcome: Outcome | None) -> None:
    """Say what the last closure changed. With a plan, its warnings say who is cut off."""
    area, news = state.current_scenario().area, closing.news()
    notes = [] if outcome else closure_text.closure_warnings(area)
    if news and news.flows_before and outcome and not shown_plan.is_draft():
        notes += closure_text.change_sentences(news.flows_before, outcome)
    if outcome:
        _offer_to_exclude(outcome)
    if notes := [*(news.notes if news else ()), *notes]:
        text.notice(" ".join(notes))


def _offer_to_exclude(outcome: Outcome) -> None:
    area, limits = outcome.scenario.area, outcome.scenario.limits
    enclosed = set(compress(area.site_index, cut_off(area, sites=True).is_enclosed))
    if not state.workspace().showing_picked and enclosed & set(outcome.plan.open):
        rules = {
            "exclude": {*limits.exclude, *enclosed},
            "must_open": {*limits.must_open} - enclosed,
        }
        st.button(_("Exclude the sites in closed areas"), on_click=lambda: state.change(**rules))


def show(outcome: Outcome | None) -> None:
    """The list of closures, the box for a file of them, and what they change."""
    routes, flows = routes_with_map(state.current_scenario()), outcome.flows if outcome else None
    closures = routes.closures
    listed, box = st.columns([3, 2], gap="medium")
    with box:
        _file_box(flows)
    with listed:
        if not closures.closed:
            text.paragraph(_("To close a road or a bridge, click it on the map."))
        counts = Counter(each.file for each in closures.closed if each.file)
        for index, closure in enumerate(closures.closed):
            if counts[closure.file] <= _MOST_ROWS:
                _closure_row(closure, flows, f"own-{index}-{closure.shapes.digest}")
        for file, count in counts.items():
            name = closure_text.closures_of_file(file, count)
            if count > 1 and _row(name, "", _("Reopen all"), f"file-{file}"):
                _change(closing.wanted_closures().minus(closures.of_file(file)), flows)
        for index, way in enumerate(routes.source.closed_ways):
            if index < _MOST_ROWS or way in closures.reopened:
                _way_row(way, flows, f"way-{index}")
        if len(routes.source.closed_ways) > _MOST_ROWS:
            text.note(
                _("The map closes more ways, farther from your places. Click one to reopen it.")
            )
    if closures.closed and outcome and not shown_plan.is_draft():
        _effect(outcome)


def _file_box(flows: Flows | None) -> None:
    turn = st.session_state.setdefault("closure-files-taken", 0)  # a new key empties the box
    key = f"upload-closures-{turn}"

    def take() -> None:
        visit = state.visit()
        st.session_state["closure-files-taken"] += 1
        files = whole_files(
            {each.name: each.getvalue() for each in st.session_state.get(key) or ()}
        )
        try:
            if len(files) > 1:
                message = _("Drop one file at a time. Only the parts of a shapefile go together.")
                raise InputError(message)
            for name, data in files.items():
                closing.ask_for(closing.wanted_closures(), flows, Source(name, data))
        except InputError as error:
            visit.complaints.append(str(error))

    st.file_uploader(_("Closures from a file"), key=key, on_change=take, accept_multiple_files=True)
    text.note(
        _(
            "A flood's outline, lines or points as a GIS layer, or a list with a name, a latitude "
            "and a longitude for each."
        )
    )


def _effect(outcome: Outcome) -> None:
    work = state.workspace()
    scenario = work.scenario
    own = picked_plan(work.picked, work.picked_stocks, work.picked_register)
    picked = own if work.showing_picked else None
    before = jobs.result(
        "closures-open",
        _("Comparing with no closures"),
        lambda control: flows_without_closures(scenario, picked, control),
        details=picked,
    )
    if before is not None:
        text.caption(_("What the closures change, all together"))
        text.paragraph(" ".join(closure_text.change_sentences(before, outcome)))
