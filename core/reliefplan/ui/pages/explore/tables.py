"""The tables of centres and villages, and of districts and left-out rows if any."""

import unicodedata

import numpy as np
import streamlit as st

from reliefplan.aims import aim_behind
from reliefplan.analysis.measures import Outcome
from reliefplan.exports import Report
from reliefplan.language import _
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.text import advice
from reliefplan.ui.elements import text, widgets

_MOST_ROWS = 300


def show(outcome: Outcome) -> None:
    report = Report(outcome, None, ask=lambda question: question.at_hand())
    for name in "no-centre", "cut-off", "left-out", "districts", "centres":
        if name in report.titles:
            st.subheader(report.titles[name], anchor=False)
            if (
                name == "centres"
                and aim_behind(outcome.plan).has_front
                and (small_centres := advice.small_centres(outcome))
            ):
                text.note(small_centres)
            text.table(report.table(name))
    st.subheader(_("Villages"), anchor=False)
    orders = {
        "listed": _("As listed"),
        "share": _("Worst served first"),
        "walk": _("Longest walk first"),
        "people": _("Largest first"),
    }
    with st.container(horizontal=True):
        wanted = widgets.remembered(st.text_input, _("Find a village"), "find", "", width=280)
        order = widgets.remembered(
            widgets.choice, _("Order"), "order", "listed", labels=orders, width=280
        )
    found = _villages(outcome, wanted, order)
    if not found:
        text.notice(_("No village's name or id contains “{text}”.", text=wanted))
        return
    text.table(plan_tables.villages_table(outcome, found[:_MOST_ROWS]))
    text.note_if_cut(_MOST_ROWS, len(found))


def _villages(outcome: Outcome, wanted: str, order: str) -> list[int]:
    villages, measures = outcome.scenario.area.villages, outcome.measures
    ranks = {
        "listed": np.arange(len(villages)),
        "share": measures.village_share,
        "walk": -measures.village_walk_km,
        "people": -outcome.flows.problem.people,
    }[order]
    ordered: list[int] = np.argsort(ranks, kind="stable").tolist()
    if not (sought := _folded(wanted.strip())):
        return ordered
    return [k for k in ordered if sought in _folded(f"{villages[k].id} {villages[k].name}")]


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
