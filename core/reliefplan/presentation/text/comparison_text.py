"""Sentences, tables and charts that compare the two behaviours."""

import numpy as np
import plotly.graph_objects as go

from reliefplan.analysis.comparison import ComparedPlan, Comparison, GainCurve, under_both
from reliefplan.language import _, amount, percent
from reliefplan.model import TOLERANCE, Scenario
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.plan_tables import cost_column, supply_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words

_GAIN_ROWS = 12


def named_plans(comparison: Comparison) -> dict[str, ComparedPlan]:
    return {
        _("Equilibrium plan"): comparison.equilibrium_plan,
        _("Nearest-centre plan"): comparison.nearest_plan,
        _("Cautious plan"): comparison.cautious_plan,
    }


def conditions() -> tuple[str, str]:
    return _("If people weigh the crowd"), _("If people go to the nearest")


def finding(scenario: Scenario, comparison: Comparison) -> str:
    ours = comparison.equilibrium_plan.uncovered_if_equilibrium
    theirs = comparison.nearest_plan.uncovered_if_equilibrium
    values = {"ours": words.supply(ours, scenario.labels), "theirs": amount(theirs)}
    if abs(theirs - ours) <= TOLERANCE:
        return _("If people weigh the crowd, both plans leave {ours} uncovered.", **values)
    sentence = _(
        "If people weigh the crowd, the equilibrium plan leaves {ours} uncovered and the "
        "nearest-centre plan {theirs}.",
        **values,
    )
    if ours < theirs:
        sentence += " " + _("That is {share} less.", share=percent(1 - ours / theirs))
    return sentence


def caution(scenario: Scenario, comparison: Comparison) -> str:
    """Give the other side: the same plans if people go to the nearest centre."""
    ours = comparison.equilibrium_plan.uncovered_if_nearest
    theirs = comparison.nearest_plan.uncovered_if_nearest
    values = {"ours": words.supply(ours, scenario.labels), "theirs": amount(theirs)}
    if ours <= theirs + TOLERANCE:
        return _("If they go to the nearest centre, it does no worse: it leaves {ours}.", **values)
    return _(
        "But if they go to the nearest centre, the equilibrium plan does worse: it leaves {ours} "
        "against {theirs}.",
        **values,
    )


def cautious_finding(scenario: Scenario, comparison: Comparison) -> str:
    regret = _regret(comparison.cautious_plan, comparison)
    return _(
        "Whichever way people choose, the cautious plan leaves at most {regret} more than the "
        "plan made for that behaviour.",
        regret=words.gap(regret, scenario.labels),
    )


def _regret(plan: ComparedPlan, comparison: Comparison) -> float:
    return max(
        0.0,
        plan.uncovered_if_equilibrium - comparison.equilibrium_plan.uncovered_if_equilibrium,
        plan.uncovered_if_nearest - comparison.nearest_plan.uncovered_if_nearest,
    )


def comparison_chart(scenario: Scenario, comparison: Comparison) -> go.Figure:
    title = words.with_unit(_("Uncovered need"), words.unit(scenario.labels))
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


def comparison_table(scenario: Scenario, comparison: Comparison) -> Table:
    labels = scenario.labels
    if_equilibrium, if_nearest = under_both(scenario)
    columns = [
        Column(_("Plan")),
        cost_column(labels),
        supply_column(_("Uncovered if people weigh the crowd"), labels),
        supply_column(_("Uncovered if they go to the nearest"), labels),
        Column(_("At its own aim")),
        Column(_("Centres")),
    ]
    rows = [
        (
            name,
            plan.cost,
            plan.uncovered_if_equilibrium,
            plan.uncovered_if_nearest,
            sentences.proof(made_for, plan.status, plan.gap),
            words.site_listing(scenario.area, plan.open, most=20),
        )
        for (name, plan), made_for in zip(
            named_plans(comparison).items(),
            (if_equilibrium, if_nearest, if_equilibrium),
            strict=True,
        )
    ]
    return Table(columns, rows)


def gain_finding(scenario: Scenario, curve: GainCurve) -> str:
    most = int(curve.gain.argmax())
    if curve.gain[most] <= TOLERANCE:
        return _("At the budgets tried, planning for the crowd gains nothing in this area.")
    return _(
        "If people weigh the crowd, planning for it leaves up to {gain} less uncovered, at a "
        "budget of {budget}.",
        gain=words.supply(curve.gain[most], scenario.labels),
        budget=words.money(curve.budgets[most], scenario.labels),
    )


def _curves(curve: GainCurve) -> dict[str, np.ndarray]:
    return {
        _("Equilibrium front"): curve.equilibrium,
        _("Nearest-centre front"): curve.nearest,
        _("Nearest-centre plans, if people weigh the crowd"): curve.nearest_if_equilibrium,
    }


def three_curves(scenario: Scenario, curve: GainCurve) -> go.Figure:
    chart = chart_parts.cost_chart(scenario.labels, height=420)
    chart.update_xaxes(title_text=_budget_title(scenario))
    for index, (name, uncovered) in enumerate(_curves(curve).items()):
        chart_parts.add_line(chart, index, name, curve.budgets, uncovered, steps=True)
    chart_parts.mark_budget(chart, scenario.budget, curve.budgets[-1])
    return chart


def gain_chart(scenario: Scenario, curve: GainCurve) -> go.Figure:
    title = words.with_unit(_("More need met"), words.unit(scenario.labels))
    chart = chart_parts.blank_chart(
        words.with_unit(_("Budget"), scenario.labels.currency), title, 260
    )
    chart_parts.add_line(chart, 0, _("More need met"), curve.budgets, curve.gain, steps=True)
    chart.update_traces(fill="tozeroy", showlegend=False)
    chart_parts.mark_budget(chart, scenario.budget, curve.budgets[-1])
    return chart


def _budget_title(scenario: Scenario) -> str:
    return chart_parts.literal(words.with_unit(_("Budget"), scenario.labels.currency))


def gain_table(scenario: Scenario, curve: GainCurve) -> Table:
    labels, curves = scenario.labels, _curves(curve)
    # Cheap plans are all alike, so the rows draw closer toward the knee.
    first, last = curve.budgets[[0, -1]]
    spread = first + (last - first) * np.linspace(0, 1, _GAIN_ROWS) ** 0.4
    shown = np.union1d(np.searchsorted(curve.budgets, spread, "right") - 1, curve.gain.argmax())
    columns = [
        Column(words.with_unit(_("Budget"), labels.currency), "amount"),
        *(supply_column(name, labels) for name in (*curves, _("More need met"))),
    ]
    series = curve.budgets, *curves.values(), curve.gain
    return Table(columns, [[values[row] for values in series] for row in shown])
