"""Charts that compare the two behaviours."""

import plotly.graph_objects as go

from reliefplan.analysis.comparison import Comparison, GainCurve
from reliefplan.language import _, amount
from reliefplan.model import Scenario
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.comparison_text import conditions, named_curves, named_plans


def comparison_chart(scenario: Scenario, comparison: Comparison) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), amounts.unit(scenario))
    chart, plans = chart_parts.blank_chart("", title, height=300), named_plans(comparison)
    scale = amounts.supply_scale(scenario)
    scores = [(p.uncovered_if_equilibrium, p.uncovered_if_nearest) for p in plans.values()]
    for index, (condition, heights) in enumerate(
        zip(conditions(), zip(*scores, strict=True), strict=True)
    ):
        chart.add_bar(
            x=list(plans),
            y=heights,
            name=condition,
            text=[amount(scale * height) for height in heights],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
            marker={"color": chart_parts.SERIES[index][0], "pattern": {"shape": "/" * index}},
        )
    return chart_parts.scaled(chart, y=scale)


def three_curves(scenario: Scenario, curve: GainCurve) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), amounts.unit(scenario))
    chart = chart_parts.blank_chart(amounts.cost_heading(scenario, _("Budget")), title, 420)
    for index, (name, uncovered) in enumerate(named_curves(curve).items()):
        chart_parts.add_line(chart, index, name, curve.budgets, uncovered, steps=True)
    chart_parts.mark_budget(chart, scenario, curve.budgets[-1])
    return chart_parts.in_shown_units(chart, scenario)


def gain_chart(scenario: Scenario, curve: GainCurve) -> go.Figure:
    title = words.with_unit(_("More need met"), amounts.unit(scenario))
    chart = chart_parts.blank_chart(amounts.cost_heading(scenario, _("Budget")), title, 260)
    chart_parts.add_line(chart, 0, _("More need met"), curve.budgets, curve.gain, steps=True)
    chart.update_traces(fill="tozeroy", showlegend=False)
    chart_parts.mark_budget(chart, scenario, curve.budgets[-1])
    return chart_parts.in_shown_units(chart, scenario)
