"""The plan for a planner who trusts neither model of where people go."""

from dataclasses import replace
from typing import Literal

import numpy as np

from reliefplan.model import TOLERANCE, Limits, Plan, Problem, Solving, cost_ceiling
from reliefplan.model.settings import Behaviour
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Mask, scale_of
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import load_tree_walk
from reliefplan.optimise.exact.tree_walk import Gaps
from reliefplan.optimise.one_budget.best_plans import BestPlans, explore
from reliefplan.optimise.scoring import score
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers

_MOST_SECONDS = 15.0


def cautious_plan(
    problem: Problem,
    limits: Limits,
    budget: float,
    equilibrium_best: Plan,
    nearest_best: Plan,
    solving: Solving,
    control: Control,
) -> tuple[tuple[str, ...], Literal["proven", "approximate"]]:
    """Return the sites of the plan whose larger regret is least, then its cost, and its status.

    A regret is the uncovered need under one model less that of the model's best plan, which
    must be within the budget and the limits.
    """

    def task_for(behaviour: Behaviour) -> Task:
        assumptions = replace(problem.assumptions, behaviour=behaviour)
        return Task(Problem(problem.area, assumptions), limits, solving)

    load_tree_walk()
    effort = Effort(control.within(_MOST_SECONDS), solving.time_limit)
    nearest, equilibrium = task_for("nearest"), task_for("equilibrium")
    kept = BestPlans(nearest.site_count, columns=2)
    tolerance = TOLERANCE * scale_of(problem.total_need)

    def consider(plans: Mask, workers: Workers | None, _from_tree: bool = False) -> None:
        # The nearest-centre model is far cheaper to solve, so it sifts the plans first.
        regret = score(nearest, plans, workers).uncovered - nearest_best.uncovered
        contends = regret <= kept.keys[:, 0].max(initial=-np.inf) + tolerance
        if len(kept.plans):
            plans, regret = plans[contends], regret[contends]
        other = score(equilibrium, plans, workers).uncovered - equilibrium_best.uncovered
        kept.offer(plans, np.maximum(regret, other), plans @ nearest.candidates.cost)

    def gaps() -> Gaps:
        """Where a plan is as good and cheaper, or better, judged by the nearest centre."""
        cost = float(kept.plans[0] @ nearest.candidates.cost)
        most = nearest_best.uncovered + kept.keys[0, 0]
        return Gaps(
            np.array([np.nextafter(cost / SAME_COST, -1), cost_ceiling(budget)]),
            np.array([most + tolerance, most - tolerance]),
        )

    consider(np.array([nearest.mask(best.open) for best in (equilibrium_best, nearest_best)]), None)
    is_complete = explore(
        nearest, budget, gaps=gaps, parents=lambda: kept.plans, consider=consider, effort=effort
    )
    effort.report(1)
    is_proven = is_complete and equilibrium_best.status == nearest_best.status == "proven"
    return nearest.ids(kept.plans[0]), "proven" if is_proven else "approximate"
