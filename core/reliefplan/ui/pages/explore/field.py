"""The calendar and the loading list, with the settings that shape them."""

import streamlit as st

from reliefplan.aims.settings_in_use import idle_settings
from reliefplan.analysis.measures import Outcome
from reliefplan.exports import Report
from reliefplan.language import _
from reliefplan.ui import state
from reliefplan.ui.elements import text
from reliefplan.ui.sidebar.controls import control

_MOST_ROWS = 400


def show(outcome: Outcome | None) -> None:
    # The controls stay without a plan, since one of them may be why there is none.
    idle = idle_settings(state.current_scenario())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in "people_per_day", "start_date", "truck_tonnes":
            if name not in idle:
                control(name, width=260)
    if outcome is None:
        text.note(_("This will show once there is a plan."))
        return
    report = Report(outcome, None)
    for name in "calendar", "rations":
        if name in report.titles:
            _table(report, name)
    if outcome.flows.register is None:
        text.note(_("For a calendar, choose the aim “Sized” and switch on “Register villages”."))
    if "rations" not in report.titles:
        text.note(_("For a loading list, give a food ration, kits or the weight of a unit."))


def _table(report: Report, name: str) -> None:
    table, notes = report.to_read(name)
    st.subheader(report.titles[name], anchor=False)
    text.paragraph(" ".join(notes))
    text.table(table.head(_MOST_ROWS))
    text.note_if_cut(_MOST_ROWS, len(table.rows))
