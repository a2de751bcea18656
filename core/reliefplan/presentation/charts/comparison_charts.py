"""Charts that compare the two behaviours."""

import plotly.graph_objects as go

from reliefplan.analysis.comparison import Comparison, GainCurve
from reliefplan.language import _, amount
from reliefplan.model import Scenario
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import words
from reliefplan.presentation.text.comparison_text import conditions, named_curves, named_plans


def comparison_chart(scenario: Scenario, comparison: Comparison) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), words.unit(scenario))
    chart, plans = chart_parts.blank_chart("", title, height=300), named_plans(comparison)
    scores = [(p.uncovered_if_equilibrium, p.uncovered_if_nearest) for p in plans.values()]
    for index, (condition, heights) in enumerate(
        zip(conditions(), zip(*scores, strict=True), strict=True)
    ):
        chart.add_bar(
            x=list(plans),
            y=heights,
            name=condition,
            text=[amount(height) for height in heights],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
            marker={"color": chart_parts.SERIES[index][0], "pattern": {"shape": "/" * index}},
        )
    return chart


def three_curves(scenario: Scenario, curve: GainCurve) -> go.Figure:
    chart = chart_parts.cost_chart(scenario, height=420)
    chart.update_xaxes(title_text=_budget_title(scenario))
    for index, (name, uncovered) in enumerate(named_curves(curve).items()):
        chart_parts.add_line(chart, index, name, curve.budgets, uncovered, steps=True)
    chart_parts.mark_budget(chart, scenario.budget, curve.budgets[-1])
    return chart


def gain_chart(scenario: Scenario, curve: GainCurve) -> go.Figure:
    title = words.with_unit(_("More need met"), words.unit(scenario))
    chart = chart_parts.blank_chart(
        words.with_unit(_("Budget"), scenario.labels.currency), title, 260
    )
    chart_parts.add_line(chart, 0, _("More need met"), curve.budgets, curve.gain, steps=True)
    chart.update_traces(fill="tozeroy", showlegend=False)
    chart_parts.mark_budget(chart, scenario.budget, curve.budgets[-1])
    return chart


def _budget_title(scenario: Scenario) -> str:
    return chart_parts.literal(words.with_unit(_("Budget"), scenario.labels.currency))
