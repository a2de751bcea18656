"""Picking a whole plan by hand, and seeing it against the front."""

import streamlit as st

from reliefplan.analysis.evaluation import outcome_of, standing
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front
from reliefplan.presentation.tables import plans_side_by_side
from reliefplan.presentation.text import sentences
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets


def show(front: Front | None, outcome: Outcome | None) -> None:
    work = state.workspace()
    text.paragraph(
        _(
            "Pick the centres yourself, and the front and the map above show your plan. To require "
            "or rule out only some sites, click them on the map, or use “More limits”."
        )
    )
    widgets.site_picker(_("Centres of your plan"), "picked", work.picked, state.pick)
    if not work.showing_picked:
        with st.container(horizontal=True):
            if work.picked:
                st.button(_("Show my plan"), on_click=state.pick, args=[work.picked])
            if outcome is not None:
                label = _("Start from the plan on the map")
                st.button(label, on_click=state.pick, args=[outcome.plan.open])
    elif front is not None and outcome is not None:
        place = standing(front, outcome.plan.cost, outcome.plan.uncovered)
        text.lead(sentences.verdict(work.scenario, place))
        rivals = {
            _("Front, for the same money"): place.same_money,
            _("Front, for the same need met"): place.same_result,
        }
        plans = [
            (name, outcome_of(work.scenario, plan, work.far_km))
            for name, plan in rivals.items()
            if plan is not None
        ]
        text.table(
            plans_side_by_side.side_by_side([(_("Your plan"), outcome), *plans]),
            tall=True,
            even=True,
        )
