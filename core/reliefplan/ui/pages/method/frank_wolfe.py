"""The thesis's solver closing in on the exact answer, for the chosen plan."""

import numpy as np
import streamlit as st

from reliefplan.analysis.evaluation import flows_of
from reliefplan.behaviour import FrankWolfeTrace, convex_objective
from reliefplan.language import _, amount, number
from reliefplan.model import Scenario
from reliefplan.planning import questions
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, words
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_TABLE_STEPS = 1, 2, 5, 10, 20, 50, 100, 200


def show() -> None:
    if (outcome := shown_plan.outcome_on_the_map()) is None:
        return
    scenario = outcome.scenario.with_settings(behaviour="equilibrium", solver="exact")
    text.paragraph(
        _(
            "The thesis finds the equilibrium with the Frank-Wolfe method: each step sends every "
            "village toward its best option, by a smaller part each time. Reliefplan's own solver "
            "ends exactly. Both run here on the plan from the Explore page."
        )
    )
    steps = widgets.remembered(
        st.slider,
        _("Steps"),
        "steps-shown",
        100,
        min_value=10,
        max_value=questions.TRACED_STEPS,
        step=10,
        width=420,
    )
    exact = flows_of(scenario, outcome.plan)
    trace = shown_plan.answer("trace", _("Running Frank-Wolfe"), questions.trace(scenario, exact))
    if trace is None:
        return
    steps = min(steps, len(trace.uncovered))
    text.lead(
        _(
            "After {steps} steps, Frank-Wolfe puts the uncovered need at {estimate}. The exact "
            "answer is {exact}.",
            steps=number(steps),
            estimate=number(trace.uncovered[steps - 1], 2),
            exact=number(exact.uncovered, 2) + " " + amounts.plain_unit(scenario),
        )
    )
    _charts(trace, steps, convex_objective(exact))
    text.table(_table(scenario, trace, steps, convex_objective(exact), exact.uncovered), tall=True)
    text.note(
        _(
            "Check of the exact answer: nobody could gain more than {regret} m by choosing "
            "otherwise.",
            regret=amount(1000 * exact.regret_km),
        )
    )


def _charts(trace: FrankWolfeTrace, steps: int, optimum: float) -> None:
    x = np.arange(1, steps + 1)
    bounds = chart_parts.blank_chart(_("Step"), _("Convex function (person-km)"))
    chart_parts.add_line(bounds, 0, _("Upper bound"), x, trace.upper_bound[:steps])
    chart_parts.add_line(bounds, 1, _("Lower bound"), x, trace.lower_bound[:steps])
    chart_parts.add_line(bounds, 2, _("Exact"), x, np.full(steps, optimum))
    # The first steps are so far off that they would flatten all the others.
    early = min(steps // 10, 9)
    low, high = trace.lower_bound[early], trace.upper_bound[early]
    if high > low:
        bounds.update_yaxes(range=[low - 0.1 * (high - low), high + 0.3 * (high - low)])
    changes = chart_parts.blank_chart(_("Step"), _("Largest change of a flow (people)"))
    chart_parts.add_line(
        changes, 0, _("Largest change of a flow (people)"), x, trace.largest_change[:steps]
    )
    changes.update_yaxes(type="log", dtick=1)
    with st.container(key="pair-trace"):
        left, right = st.columns(2)
    with left:
        plot(bounds, _("Convex function (person-km)"), key="bounds")
    with right:
        plot(changes, _("Largest change of a flow (people)"), key="changes")


def _table(
    scenario: Scenario, trace: FrankWolfeTrace, steps: int, optimum: float, uncovered: float
) -> Table:
    columns = [
        Column(_("Step"), "count"),
        Column(_("Upper bound"), "amount"),
        Column(_("Lower bound"), "amount"),
        Column(_("Largest change of a flow (people)"), "amount"),
        Column(words.with_unit(_("Uncovered need"), amounts.plain_unit(scenario)), "amount"),
    ]
    series = trace.upper_bound, trace.lower_bound, trace.largest_change, trace.uncovered
    shown = [*(step for step in _TABLE_STEPS if step < steps), steps]
    rows = [[step, *(values[step - 1] for values in series)] for step in shown]
    return Table(columns, [*rows, [_("Exact"), optimum, optimum, None, uncovered]])
