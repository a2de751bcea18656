"""The three ways of going on from the last round, side by side."""

from dataclasses import replace

import streamlit as st

from reliefplan.aims.ways import three_ways
from reliefplan.analysis.round_changes import earlier_round_of
from reliefplan.analysis.way_outcomes import WayOutcome
from reliefplan.language import _, current_language
from reliefplan.model import Scenario
from reliefplan.model.earlier_round import WAYS
from reliefplan.presentation.tables.round_tables import changing_centre_table, ways_table
from reliefplan.presentation.text import round_text
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.background.shown_front import priced
from reliefplan.ui.elements import text, ways
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.data import update_panel
from reliefplan.ui.shell import navigation

_HEIGHT = 390


def show() -> None:
    scenario = state.current_scenario()
    with st.container(gap="xsmall"), explained():
        if earlier_round_of(scenario).plan_then is None:
            text.notice(round_text.no_earlier_plan())
        else:
            _ways(priced(scenario))
    fold = st.expander(_("What changed in the list"), key="fold-changes", on_change="rerun")
    if fold.open:
        with fold:
            said = round_text.size_sentence(scenario), *round_text.change_sentences(scenario)
            text.paragraph(" ".join(said))
            update_panel.show_map_and_table(scenario, _HEIGHT)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(_("Open the last round")):
            _open_last_round(scenario)
            navigation.go_to("explore")
        text.note(_("It opens as an area of its own, with its plan."))


def _ways(scenario: Scenario) -> None:
    far_km = state.workspace().far_km
    found = jobs.result(
        "ways",
        _("Comparing the ways"),
        lambda control: three_ways(scenario, control, far_km),
        basis=lambda each: jobs.whole_scenario(each.with_way("afresh")),
        details=(scenario.area.digest, scenario.labels, current_language()),
    )
    if found is None:
        return
    text.lead(round_text.ways_finding(found))
    text.table(ways_table(found), tall=True, even=True)
    _buttons(found)
    if notes := [*round_text.gone_sites(scenario), *round_text.lost_routes(scenario)]:
        text.notice(" ".join(notes), "warning")
    text.note(" ".join(round_text.ways_notes(found)))
    _who_changes(found)


def _buttons(found: list[WayOutcome]) -> None:
    work = state.workspace()
    taken = None if work.showing_picked else earlier_round_of(work.scenario).way
    for column, each in zip(st.columns(len(found) + 1)[1:], found, strict=True):
        label = _("Show this plan") if each.way == taken else _("Take this plan")
        if column.button(label, key=f"take-{each.way}", disabled=each.outcome is None):
            ways.take(each.way)
            navigation.go_to("explore")


def _who_changes(found: list[WayOutcome]) -> None:
    moving = {each.way: each for each in found if each.changing_centre}
    if not moving:
        return
    fold = st.expander(_("Who must change centre"), key="fold-changing", on_change="rerun")
    if fold.open:
        with fold:
            for way, each in moving.items():
                text.caption(_(WAYS[way]))
                text.table(changing_centre_table(each))


def _open_last_round(scenario: Scenario) -> None:
    earlier = earlier_round_of(scenario)
    name = _("{area}, last round", area=scenario.area.name)
    area = replace(earlier.scenario.area, name=name)
    state.adopt(replace(earlier.scenario, area=area), as_new=True)
    if (plan := earlier.plan_then) is not None:
        state.pick(plan.open, plan.stocks, plan.register)
