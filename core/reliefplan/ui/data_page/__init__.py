"""The Data page: bring a list, see how it was read, correct it, and keep the work."""

import numpy as np
import streamlit as st

from reliefplan.language import _
from reliefplan.model import Flows, Scenario
from reliefplan.ui import maps, text, widgets
from reliefplan.ui.data_page import desk, editor, files_panel, verdict
from reliefplan.ui.data_page.controls import Controls
from reliefplan.ui.data_page.draft import Draft

_HEIGHT = 390


def show() -> None:
    draft = desk.shown_draft()
    attempt, scenario = draft.attempt(), None
    files_panel.show_main()
    # Each part has a container that is always there, so that the table keeps its place and focus.
    with st.container(border=True):
        if news := desk.desk().news:
            text.notice(news, "success")
            desk.desk().news = ""
        if attempt.reading is not None:
            scenario, losses = desk.proposed(attempt.reading.area)
            verdict.show_reading(draft, attempt.reading, scenario, losses)
        elif attempt.error is not None:
            verdict.show_refusal(draft, attempt.error)
        for line in attempt.reading.account if attempt.reading else ():
            text.note(line)
    with st.container(key="pair-preview"):
        left, right = st.columns([3, 2])
    with left:
        editor.show(draft, "villages", _HEIGHT)
        if "sites" in draft.sources:
            editor.show(draft, "sites", _HEIGHT)
    with right:
        if scenario is not None:
            _map(draft, scenario)
    with st.expander(_("Separate sites and real distances"), key="fold-extras"):
        files_panel.show_extras(draft)
    with st.expander(_("Name, columns and how files are read"), key="fold-reading"):
        label = _("Name of the area")
        widgets.bound(
            st.text_input,
            label,
            name="area-name",
            value=draft.name,
            on_change=draft.rename,
            width=480,
        )
        Controls(draft, "all").show_all()


def _map(draft: Draft, scenario: Scenario) -> None:
    no_places, no_amounts = np.empty(0, np.int64), np.empty(0)
    nobody_walks = Flows(scenario.problem, no_places, no_places, no_places, no_amounts, no_amounts)
    maps.show_map(scenario, nobody_walks, None, key="data-map", height=_HEIGHT)
    if scenario.area.has_positions:
        with st.container(horizontal=True, vertical_alignment="center"):
            Controls(draft, "map").swap("villages")
            if "sites" in draft.sources:
                Controls(draft, "map").swap("sites")
            if not draft.changed:
                maps.background_switch()
