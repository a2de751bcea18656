"""What it costs to be wrong about how people choose a centre."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.analysis.evaluation import choose, flows_with_capacities
from reliefplan.analysis.thinning import sample
from reliefplan.model import Front, Plan, Scenario
from reliefplan.model.front import Status
from reliefplan.model.values import Floats, frozen
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.cautious import cautious_plan

_MOST_BUDGETS_A_FRONT = 400


@dataclass(frozen=True, kw_only=True)
class ComparedPlan:
    """A plan scored under both behaviours. The status refers to the aim it was chosen for."""

    open: tuple[str, ...]
    cost: float
    uncovered_if_equilibrium: float
    uncovered_if_nearest: float
    status: Status
    gap: float
    """The most units of need by which another plan could beat it at that aim."""


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Each behaviour's plan for one budget, and the plan for those who trust neither."""

    equilibrium_plan: ComparedPlan
    nearest_plan: ComparedPlan
    cautious_plan: ComparedPlan


@dataclass(frozen=True, eq=False, kw_only=True)
class GainCurve:
    """Uncovered need at each of some budgets, for the plans that each behaviour would choose."""

    budgets: Floats
    equilibrium: Floats
    nearest: Floats
    nearest_if_equilibrium: Floats
    """What the nearest-centre plans leave if people weigh the crowd after all."""

    @property
    def gain(self) -> Floats:
        """Units of need that planning for the equilibrium meets on top, if it holds."""
        return self.nearest_if_equilibrium - self.equilibrium


def under_both(scenario: Scenario) -> tuple[Scenario, Scenario]:
    """Return the scenario at equilibrium, and with people going to the nearest centre."""
    return (
        scenario.with_settings(behaviour="equilibrium"),
        scenario.with_settings(behaviour="nearest"),
    )


def best_plan(front: Front, other: Front, budget: float) -> Plan:
    """Return a front's plan, or the other's if all that the budget buys meets no need for it."""
    if front.index_for(budget) >= 0 or other.index_for(budget) < 0:
        return front.for_budget(budget)
    plan, bound = other.for_budget(budget), front.lower_bound(budget)
    return replace(plan, uncovered=front.total_need, lower_bound=bound, status=front.status)


def compare_plans(
    scenario: Scenario, equilibrium: Front, nearest: Front, control: Control
) -> Comparison:
    """Compare the two fronts' plans for the scenario's budget. Raises NoPlanError."""
    budget = scenario.spending_limit
    if_equilibrium, if_nearest = under_both(scenario)
    # The cap on uncovered need was set with one behaviour in mind, and binds that one alone.
    choose(scenario, nearest if scenario.assumptions.behaviour == "nearest" else equilibrium)
    bests = best_plan(equilibrium, nearest, budget), best_plan(nearest, equilibrium, budget)

    def scored(open: tuple[str, ...], status: Status, gap: float) -> ComparedPlan:
        flows = flows_with_capacities(if_equilibrium, open)
        return ComparedPlan(
            open=flows.open,
            cost=flows.cost,
            uncovered_if_equilibrium=flows.uncovered,
            uncovered_if_nearest=flows_with_capacities(if_nearest, open).uncovered,
            status=status,
            gap=gap,
        )

    open, status = cautious_plan(
        if_equilibrium.problem, scenario.limits, budget, *bests, scenario.solving, control
    )
    first, second = (scored(best.open, best.status, best.gap) for best in bests)
    cautious = scored(open, status, 0.0)
    if status != "proven":
        cautious = replace(cautious, gap=_regret_gap(cautious, *bests))
    return Comparison(equilibrium_plan=first, nearest_plan=second, cautious_plan=cautious)


def _regret_gap(plan: ComparedPlan, equilibrium_best: Plan, nearest_best: Plan) -> float:
    """Return the most that a plan's regret can be. No plan's regret is below 0."""
    return max(
        0.0,
        plan.uncovered_if_equilibrium - equilibrium_best.lower_bound,
        plan.uncovered_if_nearest - nearest_best.lower_bound,
    )


def gain_curve(
    scenario: Scenario, equilibrium: Front, nearest: Front, control: Control
) -> GainCurve:
    """Score both fronts at budgets where either changes: all of them, or a spread if many."""
    fronts = equilibrium, nearest
    budgets = np.union1d(*(front.costs[sample(front, _MOST_BUDGETS_A_FRONT)] for front in fronts))
    budgets = budgets[budgets >= max(front.costs[0] for front in fronts)]
    if_equilibrium, _if_nearest = under_both(scenario)
    rescored: dict[int, float] = {}
    rows: list[tuple[float, ...]] = []
    for done, budget in enumerate(budgets):
        if rows and control.stopped:
            break
        place = nearest.index_for(budget)
        if place not in rescored:
            rescored[place] = flows_with_capacities(if_equilibrium, nearest[place].open).uncovered
        at_best = equilibrium.uncovered[equilibrium.index_for(budget)]
        rows.append((budget, at_best, nearest.uncovered[place], rescored[place]))
        control.report(done / len(budgets))
    columns = [frozen(column) for column in zip(*rows, strict=True)]
    return GainCurve(
        budgets=columns[0],
        equilibrium=columns[1],
        nearest=columns[2],
        nearest_if_equilibrium=columns[3],
    )
