"""The choice of aim, and one line of advice beside it."""

import itertools

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliefplan.aims import BALANCED, MOST_NEED_MET, aim_of, judgement
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Plan
from reliefplan.model.settings import AIMS
from reliefplan.planning import warm_up
from reliefplan.presentation.text import advice
from reliefplan.ui import state
from reliefplan.ui.background import shown_front, shown_plan
from reliefplan.ui.elements import scripts, text, widgets

_LOOK_AGAIN_MILLISECONDS = 600


def show_control() -> DeltaGenerator:
    """Draw the control, and return the place beside it."""
    with st.container(key="aim", horizontal=True, vertical_alignment="center"):
        widgets.setting(
            widgets.choice,
            _("Aim"),
            "aim",
            kind=st.segmented_control,
            labels={aim: _(name) for aim, name in AIMS.items()},
            required=True,
            label_visibility="collapsed",
        )
        return st.container()


def show_advice(outcome: Outcome | None) -> None:
    turns = itertools.count()

    # A fragment that polls by `run_every` could be stopped only by running the whole page again.
    @st.fragment
    def line() -> None:
        work = state.workspace()
        with st.container(key="advice", horizontal=True, vertical_alignment="center", gap="xsmall"):
            if work.showing_picked:
                _own_plan()
            elif outcome is None or aim_of(work.scenario) is not MOST_NEED_MET:
                _meaning(outcome)
            elif (balanced := _balanced_plan(outcome)) is not None:
                _offer(outcome, outcome_of(outcome.scenario, balanced, work.far_km))
            else:
                _meaning(outcome)
                timing = {"turn": next(turns), "milliseconds": _LOOK_AGAIN_MILLISECONDS}
                scripts.run("look_again", "advice", timing, "due", lambda _turn: None)

    line()


def _balanced_plan(outcome: Outcome) -> Plan | None:
    """Return the balanced plan, or see that it is being sought."""
    question = BALANCED.solver(outcome.scenario, outcome.plan)
    # Compiling here would slow every page, and other searches may yet change the front's plan.
    if (
        (found := question.at_hand())
        or warm_up.is_compiling()
        or shown_front.is_improving(outcome.scenario)
    ):
        return found
    future = shown_plan.start("balanced", question).future
    if not future.done():
        return None
    return outcome.plan if future.exception() else future.result()


def _meaning(outcome: Outcome | None) -> None:
    remark = judgement.remark(outcome) if outcome else ""
    text.note(remark or _(aim_of(state.current_scenario()).meaning))


def _offer(outcome: Outcome, balanced: Outcome) -> None:
    if not (kinder := advice.kinder_plan(outcome, balanced)):
        _meaning(outcome)
        return
    text.advice(kinder)
    if st.button(_("Show it"), type="primary", key="show-balanced"):
        state.change(**BALANCED.chosen_by)
        st.rerun()


def _own_plan() -> None:
    text.note(_("The map shows your own plan."))
    if st.button(_("Back to the plan for the budget"), type="primary"):
        state.workspace().showing_picked = False
        st.rerun()
