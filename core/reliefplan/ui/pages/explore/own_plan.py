"""Picking a whole plan by hand, and seeing it against the best."""

import streamlit as st

from reliefplan.aims import aim_behind, aim_of
from reliefplan.aims.plans import picked_plan
from reliefplan.analysis.against_front import standing
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, Plan
from reliefplan.presentation.tables.plans_side_by_side import side_by_side
from reliefplan.presentation.text import sentences
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text, widgets


def show(front: Front | None, outcome: Outcome | None) -> None:
    work = state.workspace()
    text.paragraph(
        _(
            "Pick the centres yourself, and the chart and the map above show your plan. To require "
            "or rule out only some sites, click them on the map, or use “More limits”."
        )
    )
    widgets.site_picker(_("Centres of your plan"), "picked", work.picked, state.pick)
    if not work.showing_picked:
        with st.container(horizontal=True):
            if work.picked:
                st.button(
                    _("Show my plan"),
                    on_click=state.pick,
                    args=_last_picked(),
                )
            if outcome is not None:
                label = _("Start from the plan on the map")
                st.button(label, on_click=state.pick, args=[outcome.plan.open])
    elif outcome is not None and not aim_behind(outcome.plan).has_front:
        _against_the_best_sites(outcome)
    elif outcome is not None and front is not None:
        place = standing(front, outcome.plan.cost, outcome.plan.uncovered)
        text.lead(sentences.verdict(work.scenario, place))
        rivals = {
            _("Front, for as much"): place.same_money,
            _("Front, for the same need met"): place.same_result,
        }
        _beside(outcome, rivals)


def _last_picked() -> list[object]:
    """The stocks and the register that a plan came with hold only under the aim that they suit."""
    work = state.workspace()
    plan = picked_plan(work.picked, work.picked_stocks, work.picked_register)
    suits = aim_behind(plan) is aim_of(work.scenario)
    return [plan.open, plan.stocks, plan.register] if suits else [plan.open]


def _against_the_best_sites(outcome: Outcome) -> None:
    as_many = outcome.scenario.with_settings(max_centres=len(outcome.plan.open))
    aim = aim_behind(outcome.plan)
    question = aim.solver(as_many, None)
    if question and (
        best := shown_plan.answer("as-many", _(aim.progress_title), question, patient=True)
    ):
        _beside(outcome, {_("Sized plan, with as many centres"): best})


def _beside(outcome: Outcome, rivals: dict[str, Plan | None]) -> None:
    far_km = outcome.measures.far_km
    plans = [(name, outcome_of(outcome.scenario, p, far_km)) for name, p in rivals.items() if p]
    text.table(side_by_side([(_("Your plan"), outcome), *plans]), tall=True, even=True)
