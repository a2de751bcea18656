"""Who is left out, and the nearly as efficient plans that do better by them."""

import streamlit as st

from reliefplan.analysis.alternatives import USUAL_TOLERANCE, find_alternatives
from reliefplan.analysis.evaluation import choose, outcome_of, picked_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front
from reliefplan.presentation.charts import fairness_charts
from reliefplan.presentation.tables import plan_tables, plans_side_by_side
from reliefplan.presentation.text import fairness_text, sentences
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_WORST_SERVED = 8


def show(front: Front | None, outcome: Outcome) -> None:
    work = state.workspace()
    text.lead(fairness_text.finding(outcome))
    text.figures(sentences.fairness_figures(outcome))
    chart = fairness_charts.worst_served_chart(outcome, _WORST_SERVED)
    plot(chart, _("Worst-served villages"), key="worst-served")
    text.table(plan_tables.worst_served_table(outcome, _WORST_SERVED))
    widgets.bound(
        widgets.number_field,
        _("A long walk is over (km)"),
        name="far",
        value=work.far_km,
        on_change=lambda km: setattr(work, "far_km", km),
        min_value=0.0,
        max_value=1000.0,
        width=280,
        help=_("UNHCR's 1997 distribution guide allows at most 10 km for dispersed populations."),
    )
    if front is not None:
        st.subheader(_("Plans that are almost as efficient"), anchor=False)
        _alternatives(front)


def _alternatives(front: Front) -> None:
    work = state.workspace()
    scenario = work.scenario
    tolerance = 0.01 * widgets.remembered(
        widgets.number_field,
        _("Need that you would give up (%)"),
        "tolerance",
        100 * USUAL_TOLERANCE,
        min_value=0.0,
        max_value=100.0,
        step=0.5,
        width=280,
    )
    best = choose(scenario, front)
    found = jobs.result(
        "alternatives",
        _("Looking for alternatives"),
        lambda control: find_alternatives(scenario, best, tolerance, control),
        details=(tolerance, best),
    )
    if found is None:
        return
    choices = fairness_text.named_alternatives(found)
    outcomes = {
        _("The front's plan"): outcome_of(scenario, best, work.far_km),
        **{name: picked_outcome(scenario, s, front, work.far_km) for name, s in choices.items()},
    }
    text.lead(*fairness_text.alternatives_finding(found, tolerance))
    with st.container(key="pair-trade-offs"):
        for index, (column, chart) in enumerate(
            zip(st.columns(3), fairness_charts.trade_off_charts(outcomes), strict=True)
        ):
            with column:
                plot(chart, chart.layout.xaxis.title.text, key=f"trade-off-{index}")
    text.table(plans_side_by_side.side_by_side(list(outcomes.items())), tall=True, even=True)
    with st.container(horizontal=True):
        for name, sites in choices.items():
            st.button(_("Show on the map: {plan}", plan=name), on_click=state.pick, args=[sites])
