"""The Data page: bring a list, see how it was read, correct it, and keep the work."""

import streamlit as st

from reliefplan.analysis.evaluation import no_plan
from reliefplan.language import _
from reliefplan.model import InputError, Scenario
from reliefplan.ui.elements import maps
from reliefplan.ui.pages.data import (
    adding_files,
    editor,
    files_panel,
    open_drafts,
    reading_report,
    update_panel,
    walks_along_paths,
)
from reliefplan.ui.pages.data.controls import Controls
from reliefplan.ui.pages.data.draft import KINDS, Draft
from reliefplan.ui.pages.data.people_controls import PeopleControls

_HEIGHT = 390


def show() -> None:
    draft = open_drafts.shown_draft()
    reading, error = draft.attempt().reading, draft.attempt().error
    try:
        scenario, losses = open_drafts.proposed(reading.area) if reading else (None, [])
    except InputError as refusal:  # a next round that lacks its sites or its distances
        scenario, losses, error = None, [], refusal
    files, ready = st.container(), None
    # Each part has a container that is always there, so that the table keeps its place and focus.
    with st.container(key="pair-preview"):
        left, right = st.columns([3, 2])
    with left:
        with st.container(border=True):
            with st.container():
                adding_files.show_offer(draft)
            if reading and scenario and draft.is_next_round:
                ready = update_panel.show(draft, reading, scenario)
            elif reading and scenario:
                update_panel.show_offer(draft)
                reading_report.show_reading(draft, reading, scenario, losses)
                with st.container():
                    ready = walks_along_paths.with_walks(draft, scenario)
                    if ready is not None:
                        walks_along_paths.show_trust(draft, ready)
                walks_along_paths.show_choices(draft)
                reading_report.show_use(draft, reading, ready)
            elif error:
                update_panel.show_offer(draft)
                reading_report.show_refusal(draft, error)
        with st.expander(_("People in need"), key="fold-need"):
            PeopleControls(draft, "need").share_in_need()
        with st.expander(_("Roads, separate sites and distances"), key="fold-extras"):
            files_panel.show_extras(draft, scenario)
        with st.expander(_("Name, columns and how files are read"), key="fold-reading"):
            Controls(draft, "all").show_all()
    with files:
        has_rows_to_settle = draft.changed and reading is not None and bool(reading.skipped)
        files_panel.show_main(None if has_rows_to_settle else ready)
    with right:
        if scenario is not None and draft.is_next_round:
            update_panel.show_map_and_table(ready or scenario, _HEIGHT)
        elif scenario is not None:
            _map(draft, ready or scenario)
    for slot in KINDS:
        with st.container():
            if slot in draft.sources:
                editor.show(draft, slot, _HEIGHT)


def _map(draft: Draft, scenario: Scenario) -> None:
    maps.show_map(
        scenario, no_plan(scenario, with_capacities=False), None, key="data-map", height=_HEIGHT
    )
    if scenario.area.has_positions:
        with st.container(horizontal=True, vertical_alignment="center"):
            if draft.typed_table("villages") or draft.layout("villages"):  # and so not a grid
                Controls(draft, "map").swap("villages")
            if "sites" in draft.sources:
                Controls(draft, "map").swap("sites")
            if not draft.changed:
                maps.background_switch()
