"""What if people do not choose as we assume?"""

import streamlit as st

from reliefplan.analysis.comparison import Comparison, compare_plans, gain_curve, under_both
from reliefplan.analysis.evaluation import picked_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, Scenario
from reliefplan.presentation.charts import comparison_charts
from reliefplan.presentation.tables import comparison_tables
from reliefplan.presentation.text import comparison_text, sentences
from reliefplan.ui import state
from reliefplan.ui.background import jobs, shown_plan
from reliefplan.ui.elements import maps, pins, text
from reliefplan.ui.elements.plots import plot


def _both_fronts(scenario: Scenario) -> tuple[Front, Front] | None:
    equilibrium, nearest = (shown_plan.front_for(each) for each in under_both(scenario))
    return (equilibrium, nearest) if equilibrium and nearest else None


def comparison_for(scenario: Scenario, job: str = "comparison") -> Comparison | None:
    """Return the comparison, or show progress and return None."""
    if (both := _both_fronts(scenario)) is None:
        return None
    return jobs.result(
        job,
        _("Finding the cautious plan"),
        lambda control: compare_plans(scenario, *both, control),
        details=(scenario.budget, *((len(front), front.evaluations) for front in both)),
    )


def under_each_behaviour(
    scenario: Scenario, name: str, open: tuple[str, ...]
) -> list[tuple[str, Outcome]]:
    return [
        (f"{name} · {condition}", picked_outcome(each, open))
        for condition, each in zip(comparison_text.conditions(), under_both(scenario), strict=True)
    ]


def at_budget() -> None:
    scenario = state.current_scenario()
    with st.container(gap="xsmall"):
        if (comparison := comparison_for(scenario)) is None:
            return
        text.lead(
            comparison_text.finding(scenario, comparison),
            comparison_text.caution(scenario, comparison),
        )
        text.note(
            _(
                "The equilibrium plan assumes that people weigh the walk against the crowd. The "
                "nearest-centre plan assumes that they go to the nearest centre: all of them up "
                "to 6 km, and half up to 15 km."
            )
        )
    plans = comparison_text.named_plans(comparison)
    shown = [
        view for name, p in plans.items() for view in under_each_behaviour(scenario, name, p.open)
    ]
    maps.map_grid(shown[:4], "compared")
    text.lead(comparison_text.cautious_finding(scenario, comparison))
    maps.map_grid(shown[4:], "cautious")
    text.table(comparison_tables.comparison_table(scenario, comparison))
    pinned = {plan.open for plan in scenario.pinned}
    with st.container(horizontal=True):
        for name, plan in plans.items():
            st.button(
                _("Pin: {plan}", plan=name),
                on_click=pins.pin,
                args=[name, plan.open],
                disabled=pins.is_full() or plan.open in pinned,
            )


def by_budget() -> None:
    scenario = state.current_scenario()
    if (both := _both_fronts(scenario)) is None:
        return
    curve = jobs.result(
        "gain",
        _("Scoring the nearest-centre plans"),
        lambda control: gain_curve(scenario, *both, control),
        basis=jobs.any_budget,
        details=tuple((len(front), front.evaluations) for front in both),
    )
    if curve is None:
        return
    text.lead(comparison_text.gain_finding(scenario, curve))
    plot(
        comparison_charts.three_curves(scenario, curve),
        _("Cost against uncovered need"),
        key="curves",
    )
    plot(comparison_charts.gain_chart(scenario, curve), _("More need met"), key="gain")
    text.table(comparison_tables.gain_table(scenario, curve), tall=True)
    for name, each, front in zip(
        comparison_text.conditions(), under_both(scenario), both, strict=True
    ):
        text.note(f"{name} · {sentences.front_summary(each, front)}")
    text.note(_("Long fronts are scored at a spread of budgets, most densely at the knee."))
