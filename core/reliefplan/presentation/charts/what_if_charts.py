"""Charts of the experiments and the stress tests."""

import plotly.graph_objects as go

from reliefplan.analysis.sensitivity import Sensitivity
from reliefplan.analysis.stress import Stress
from reliefplan.analysis.thinning import knee_start, sample
from reliefplan.language import _, amount
from reliefplan.model import Scenario
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.what_if_text import variant_name, worst_first

_MOST_BARS = 15


def overlaid_fronts(scenario: Scenario, result: Sensitivity, *, knee: bool) -> go.Figure:
    chart, dearest = chart_parts.cost_chart(scenario, height=420), 0.0
    for index, variant in enumerate(result.variants):
        if (front := variant.front) is not None:
            shown, name = sample(front, 600), variant_name(result, variant)
            if knee:
                shown = shown[shown >= knee_start(front)]
            chart_parts.add_line(
                chart, index, name, front.costs[shown], front.uncovered[shown], steps=True
            )
            dearest = max(dearest, front.costs[-1])
    chart_parts.mark_budget(chart, scenario, dearest)
    return chart_parts.in_shown_units(chart.update_layout(showlegend=True), scenario)


def draws_chart(scenario: Scenario, stresses: dict[str, Stress]) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), amounts.unit(scenario))
    chart = chart_parts.blank_chart(title, _("Draws"), height=260)
    for index, (name, stress) in enumerate(stresses.items()):
        marker = {"color": chart_parts.SERIES[index][0], "pattern": {"shape": "/" * index}}
        chart.add_histogram(x=stress.draws.tolist(), nbinsx=40, name=name, marker=marker)
    chart_parts.mark_vertical(chart, stress.as_planned, _("As planned"))
    return chart_parts.scaled(chart.update_layout(bargap=0.05), amounts.supply_scale(scenario))


def loss_chart(scenario: Scenario, stress: Stress) -> go.Figure:
    scale = amounts.supply_scale(scenario)
    bars = [
        (words.site_name(scenario.area, site), left, amount(scale * left))
        for site, left in worst_first(stress)[:_MOST_BARS]
    ]
    title = words.with_unit(_("Uncovered without it"), amounts.unit(scenario))
    chart = chart_parts.bar_chart(
        title, [(_("As planned"), stress.as_planned, amount(scale * stress.as_planned)), *bars]
    )
    return chart.update_traces(marker_color=[chart_parts.GREY] + [chart_parts.BLUE] * len(bars))
