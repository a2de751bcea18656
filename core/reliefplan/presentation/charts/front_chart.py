"""The front: cost against uncovered need, with the chosen plan and the budget."""

import functools

import numpy as np
import plotly.graph_objects as go

from reliefplan.analysis.thinning import knee_start, sample
from reliefplan.language import _, current_language
from reliefplan.model import Front, Plan, Scenario
from reliefplan.model.limits import ceiling, leaves_at_most
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import amounts, words

_MOST_POINTS = 240
_MOST_NAMES = 6


def front_chart(
    scenario: Scenario, front: Front, chosen: Plan | None, *, knee: bool, height: int = 380
) -> go.Figure:
    """Draw a front. Each point's `customdata` is its plan's place in the front."""
    shown = sample(front, _MOST_POINTS)
    notes = np.array(_notes(front, _for_notes(scenario), current_language()), object)
    costs, uncovered = front.costs[shown], front.uncovered[shown]
    budget, most = scenario.spending_limit, scenario.limits.max_uncovered
    fits = (costs <= ceiling(budget)) & leaves_at_most(uncovered, most, front.total_need)

    chart = chart_parts.cost_chart(scenario, height)
    if front.status != "proven" and front.exact_scores:
        # A line between distant plans would run above the bound.
        budgets = np.union1d(costs, np.linspace(costs[0], costs[-1], _MOST_POINTS))
        chart.add_scatter(
            x=budgets.tolist(),
            y=front.bound.within(budgets).clip(max=front.total_need).tolist(),
            mode="lines",
            name=_("No plan is below this"),
            line={"color": chart_parts.GREEN, "dash": "dot", "width": 1.5},
            hoverinfo="skip",
        )
    for members, name, marker in (
        (fits, _("Fits"), {"color": chart_parts.BLUE}),
        (~fits, _("Does not fit"), {"color": chart_parts.GREY, "symbol": "circle-open"}),
    ):
        chart.add_scatter(
            x=costs[members].tolist(),
            y=uncovered[members].tolist(),
            customdata=shown[members].tolist(),
            hovertext=notes[members].tolist(),
            hoverinfo="text",
            mode="markers",
            name=name,
            marker={"size": 7, **marker},
        )
    if chosen is not None:
        note = _note(chosen, scenario)
        chart_parts.mark_plan(chart, chosen, [chosen.cost], [chosen.uncovered], note)
    chart_parts.mark_budget(chart, scenario, front.costs[-1])
    chart_parts.held_still(chart)
    if knee:
        _zoom_to_knee(chart, front, chosen)
    return chart_parts.in_shown_units(chart, scenario)


def _zoom_to_knee(chart: go.Figure, front: Front, chosen: Plan | None) -> None:
    start = knee_start(front)
    costs, uncovered = [*front.costs[[start, -1]]], [*front.uncovered[[start, -1]]]
    if chosen is not None and chosen.cost >= costs[0]:
        costs.append(chosen.cost)
        uncovered.append(chosen.uncovered)
    for axis, values in (chart.layout.xaxis, costs), (chart.layout.yaxis, uncovered):
        margin = 0.06 * (max(values) - min(values)) or 1.0
        axis.range = [min(values) - margin, max(values) + margin]


def _for_notes(scenario: Scenario) -> Scenario:
    """Drop the amounts, so that the notes need not be written again as a slider moves."""
    stock = None if scenario.supply.stock_tonnes is None else 0
    budget = None if scenario.budget is None else 0
    return scenario.with_settings(budget=budget, max_total_capacity=None, stock_tonnes=stock)


@functools.lru_cache(maxsize=32)
def _notes(front: Front, scenario: Scenario, _language: str) -> list[str]:
    return [_note(front[index], scenario) for index in sample(front, _MOST_POINTS)]


def _note(plan: Plan, scenario: Scenario) -> str:
    lines = [
        _(
            "{centres} for {cost}",
            centres=words.centres(len(plan.open)),
            cost=amounts.cost(plan.cost, scenario),
        ),
        _("{supply} uncovered", supply=amounts.supply(plan.uncovered, scenario)),
        *(words.site_name(scenario.area, site) for site in plan.open[:_MOST_NAMES]),
    ]
    if len(plan.open) > _MOST_NAMES:
        lines.append(_("{count} more", count=len(plan.open) - _MOST_NAMES))
    title, *rest = map(chart_parts.literal, lines)
    return "<br>".join([f"<b>{title}</b>", *rest])
