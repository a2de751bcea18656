"""The choice of aim, and one line of advice beside it."""

import itertools

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliefplan.aims import aim_of, judgement
from reliefplan.aims.offers import Offer, offer_for
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model.settings import AIMS
from reliefplan.planning import warm_up
from reliefplan.planning.remembered import Question, Result
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import scripts, text, widgets
from reliefplan.ui.sidebar.controls import control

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
        if "registered" in aim_of(state.current_scenario()).settings:
            control("registered")
        return st.container()


def show_advice(outcome: Outcome | None) -> None:
    turns = itertools.count()

    # A fragment that polls by `run_every` could be stopped only by running the whole page again.
    @st.fragment
    def line() -> None:
        with st.container(key="advice", horizontal=True, vertical_alignment="center", gap="xsmall"):
            if state.workspace().showing_picked:
                _own_plan()
                return
            ask = _Unhurried()
            offer = None if outcome is None else offer_for(outcome, ask)
            if offer is None:
                remark = judgement.remark(outcome) if outcome else ""
                text.note(remark or _(aim_of(state.current_scenario()).meaning))
            else:
                _show(offer)
            if ask.is_waiting:
                timing = {"turn": next(turns), "milliseconds": _LOOK_AGAIN_MILLISECONDS}
                scripts.run("look_again", "advice", timing, "due", lambda _turn: None)

    line()


class _Unhurried:
    """Asks for one answer at a time in the background, and shows no progress."""

    is_waiting = False

    def __call__(self, question: Question[Result], /) -> Result | None:
        if self.is_waiting:
            return None
        if (found := question.at_hand()) is not None:
            return found
        # Compiling here would slow every page, and other searches may yet change the front's plan.
        if not (warm_up.is_compiling() or shown_plan.is_draft()):
            # The plan's own job may be of the same kind, and the two would cancel each other.
            future = shown_plan.start(f"offer-{question.name}", question).future
            if future.done():
                return None if future.exception() else future.result()
        self.is_waiting = True
        return None


def _show(offer: Offer) -> None:
    text.advice(offer.text)
    if offer.settings and st.button(_("Show it"), type="primary", key="show-offer"):
        state.change(**offer.settings)
        st.rerun()


def _own_plan() -> None:
    text.note(_("The map shows your own plan."))
    if st.button(_("Back to the suggested plan"), type="primary"):
        state.workspace().showing_picked = False
        st.rerun()
