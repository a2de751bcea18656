"""What if people do not choose as we assume?"""

import streamlit as st

from reliefplan.aims import MOST_NEED_MET, REGISTERED, aim_behind, aim_of
from reliefplan.analysis.comparison import Comparison, under_both
from reliefplan.analysis.evaluation import outcome_as_made, picked_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.register_check import check_register
from reliefplan.language import _
from reliefplan.model import Front, PinnedPlan, Scenario
from reliefplan.planning import questions
from reliefplan.presentation.charts import comparison_charts
from reliefplan.presentation.charts.chart_parts import front_title
from reliefplan.presentation.tables import comparison_tables, register_tables
from reliefplan.presentation.text import comparison_text, register_text, sentences
from reliefplan.ui import state
from reliefplan.ui.background import jobs, shown_plan
from reliefplan.ui.background.shown_front import whole_front
from reliefplan.ui.elements import maps, pins, text, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.elements.refusals import explained


def _both_fronts(scenario: Scenario) -> tuple[Front, Front] | None:
    equilibrium, nearest = (whole_front(each) for each in under_both(scenario))
    return (equilibrium, nearest) if equilibrium and nearest else None


def comparison_for(scenario: Scenario, job: str = "comparison") -> Comparison | None:
    """Return the comparison, or show progress and return None."""
    if (both := _both_fronts(scenario)) is None:
        return None
    question = questions.compared_plans(scenario, *both)
    return shown_plan.answer(job, _("Finding the cautious plan"), question)


def under_each_behaviour(
    scenario: Scenario, name: str, open: tuple[str, ...], stocks: tuple[float, ...] | None = None
) -> list[tuple[str, Outcome]]:
    return [
        (f"{name} · {condition}", outcome_as_made(each, PinnedPlan(name, open, stocks)))
        for condition, each in zip(comparison_text.conditions(), under_both(scenario), strict=True)
    ]


def _register_ignored(outcome: Outcome) -> None:
    check, far_km = check_register(outcome.flows), outcome.measures.far_km
    text.lead(
        register_text.if_ignored(check),
        _("That is an estimate, with the same stocks, if people weigh the walk against the crowd."),
    )
    ignored = picked_outcome(outcome.scenario, check.free, far_km=far_km)
    views = [(_("If people keep to the register"), outcome), (_("If they ignore it"), ignored)]
    maps.map_grid(views, "chosen")
    text.table(register_tables.crowds_table(outcome.flows, check))
    if (absent := register_tables.absent_table(outcome.flows, check)).rows:
        text.table(absent)


def _plan_on_the_map() -> None:
    """Show how much a plan that is not the front's depends on how people choose."""
    if (outcome := shown_plan.outcome_on_the_map()) is None:
        return
    plan = outcome.plan
    if plan.register is not None:
        _register_ignored(outcome)
        return
    name = _("Your plan") if plan.status == "evaluated" else _(aim_behind(plan).name)
    shown = under_each_behaviour(outcome.scenario, name, plan.open, plan.stocks)
    text.lead(comparison_text.robustness(shown[0][1], shown[1][1]))
    maps.map_grid(shown, "chosen")


def show_two_behaviours() -> None:
    scenario = state.current_scenario()
    if aim_of(scenario) is not MOST_NEED_MET or state.workspace().showing_picked:
        with st.container(), explained():
            _plan_on_the_map()
        if scenario.area.sites_without_capacity:
            return
        title = _("The plans that meet the most need, with given centre sizes")
        # Fronts take time, and a plan with a register has its answer above.
        if aim_of(scenario) is REGISTERED and not widgets.remembered(
            st.toggle, title, "fronts", False
        ):
            return
        st.subheader(title, anchor=False)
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
    pinned = {plan.open for plan in scenario.pinned if plan.stocks is None}
    with st.container(horizontal=True):
        for name, plan in plans.items():
            st.button(
                _("Pin: {plan}", plan=name),
                on_click=pins.pin,
                args=[name, PinnedPlan(name, plan.open)],
                disabled=pins.is_full() or plan.open in pinned,
            )


def show_budget_by_budget() -> None:
    scenario = state.current_scenario()
    if aim_of(scenario) is not MOST_NEED_MET:
        text.note(_("These are the plans that meet the most need, with given centre sizes."))
    if (both := _both_fronts(scenario)) is None:
        return
    title, question = _("Scoring the nearest-centre plans"), questions.gain_curve(scenario, *both)
    curve = shown_plan.answer("gain", title, question, basis=jobs.any_budget)
    if curve is None:
        return
    text.lead(comparison_text.gain_finding(scenario, curve))
    plot(
        comparison_charts.three_curves(scenario, curve),
        front_title(scenario),
        key="curves",
    )
    plot(comparison_charts.gain_chart(scenario, curve), _("More need met"), key="gain")
    text.table(comparison_tables.gain_table(scenario, curve), tall=True)
    for name, each, front in zip(
        comparison_text.conditions(), under_both(scenario), both, strict=True
    ):
        text.note(f"{name} · {sentences.front_summary(each, front)}")
    text.note(_("Long fronts are scored at a spread of budgets, most densely at the knee."))
