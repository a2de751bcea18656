"""Sentences, charts and tables for the experiments and the stress tests."""

import numpy as np
import plotly.graph_objects as go

from reliefplan.analysis.sensitivity import Sensitivity, Variant
from reliefplan.analysis.stress import Stress
from reliefplan.analysis.thinning import knee_start, sample
from reliefplan.language import N_, _, amount, ngettext, number, percent
from reliefplan.model import Scenario
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.plan_tables import cost_column, supply_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words

EXPERIMENTS = {
    "travel_weight": N_("Travel weight"),
    "shortage_price": N_("Shortage price"),
    "capacity_factor": N_("Capacity factor"),
    "need": N_("Need"),
}
_MOST_BARS = 15


def variant_name(result: Sensitivity, variant: Variant) -> str:
    times = "× " * (result.experiment == "need")
    return f"{_(EXPERIMENTS[result.experiment])} {times}{number(variant.value, 3)}"


def staying_finding(scenario: Scenario, result: Sensitivity) -> str:
    if not result.times_open:
        return _("No plan fits the budget and the limits with any of these values.")
    if not result.always_open:
        return _("No centre stays in the plan across these values.")
    return ngettext(
        "{count} centre stays in the plan across these values: {names}.",
        "{count} centres stay in the plan across these values: {names}.",
        len(result.always_open),
        names=words.site_listing(scenario.area, result.always_open),
    )


def overlaid_fronts(scenario: Scenario, result: Sensitivity, *, knee: bool) -> go.Figure:
    chart, dearest = chart_parts.cost_chart(scenario.labels, height=420), 0.0
    for index, variant in enumerate(result.variants):
        if (front := variant.front) is not None:
            shown, name = sample(front, 600), variant_name(result, variant)
            if knee:
                shown = shown[shown >= knee_start(front)]
            chart_parts.add_line(
                chart, index, name, front.costs[shown], front.uncovered[shown], steps=True
            )
            dearest = max(dearest, front.costs[-1])
    chart_parts.mark_budget(chart, scenario.budget, dearest)
    return chart.update_layout(showlegend=True)


def variants_table(scenario: Scenario, result: Sensitivity) -> Table:
    columns = [
        Column(_("Setting")),
        Column(words.with_unit(_("Longest walk for a full ration"), "km"), "km"),
        cost_column(scenario.labels),
        supply_column(_("Uncovered need"), scenario.labels),
        Column(_("Centres"), "count"),
        Column(_("Status")),
    ]
    rows = []
    for variant in result.variants:
        row = [variant_name(result, variant), variant.scenario.assumptions.reach_km]
        if plan := variant.plan:
            proof = sentences.proof(scenario, plan.status, plan.gap)
            rows.append([*row, plan.cost, plan.uncovered, len(plan.open), proof])
        else:
            rows.append([*row, None, None, None, _("no plan fits")])
    return Table(columns, rows)


def presence_table(scenario: Scenario, result: Sensitivity) -> Table:
    """Tabulate which of the plans each site is a centre in."""
    plans = {variant_name(result, each): each.plan for each in result.variants if each.plan}
    columns = [Column(_("Centre")), *map(Column, plans), Column(_("Plans"), "count")]
    rows = [
        (
            words.site_name(scenario.area, site),
            *("■ " + _("open") if site in plan.open else None for plan in plans.values()),
            times,
        )
        for site, times in result.times_open.items()
    ]
    return Table(columns, rows)


def draws_finding(scenario: Scenario, stress: Stress, error: float) -> str:
    return _(
        "With each population off by up to {error}, this plan leaves from {least} to {most} "
        "uncovered, against {planned} as planned.",
        error=percent(error),
        least=amount(stress.draws.min()),
        most=words.supply(stress.draws.max(), scenario.labels),
        planned=amount(stress.as_planned),
    )


def draws_chart(scenario: Scenario, stress: Stress) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), words.unit(scenario.labels))
    chart = chart_parts.blank_chart(title, _("Draws"), height=260)
    chart.add_histogram(x=stress.draws.tolist(), nbinsx=30, marker_color=chart_parts.BLUE)
    chart_parts.mark_vertical(chart, stress.as_planned, _("As planned"))
    return chart.update_layout(bargap=0.05)


def draws_table(scenario: Scenario, stress: Stress) -> Table:
    shares = {
        _("Lowest"): 0,
        _("1 draw in 20 is below"): 0.05,
        _("Median"): 0.5,
        _("1 draw in 20 is above"): 0.95,
        _("Highest"): 1,
    }
    columns = [supply_column(name, scenario.labels) for name in shares]
    return Table(columns, [np.quantile(stress.draws, list(shares.values())).tolist()])


def _worst_first(stress: Stress) -> list[tuple[str, float]]:
    return sorted(stress.without.items(), key=lambda loss: -loss[1])


def loss_finding(scenario: Scenario, stress: Stress) -> str:
    site, left = _worst_first(stress)[0]
    return _(
        "The hardest centre to lose is {site}: uncovered need would go from {planned} to {left}.",
        site=words.site_name(scenario.area, site),
        planned=amount(stress.as_planned),
        left=words.supply(left, scenario.labels),
    )


def loss_chart(scenario: Scenario, stress: Stress) -> go.Figure:
    bars = [
        (words.site_name(scenario.area, site), left, amount(left))
        for site, left in _worst_first(stress)[:_MOST_BARS]
    ]
    title = words.with_unit(_("Uncovered without it"), words.unit(scenario.labels))
    chart = chart_parts.bar_chart(
        title, [(_("As planned"), stress.as_planned, amount(stress.as_planned)), *bars]
    )
    return chart.update_traces(marker_color=[chart_parts.GREY] + [chart_parts.BLUE] * len(bars))


def loss_table(scenario: Scenario, stress: Stress) -> Table:
    columns = [
        Column(_("Centre lost")),
        supply_column(_("Uncovered without it"), scenario.labels),
        supply_column(_("Change"), scenario.labels),
    ]
    rows = [
        (words.site_name(scenario.area, site), left, left - stress.as_planned)
        for site, left in _worst_first(stress)
    ]
    return Table(columns, rows)
