"""Plans that leave almost as little uncovered as the best, and are better in another way."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.model import (
    TOLERANCE,
    Limits,
    Plan,
    Problem,
    Solving,
    cost_ceiling,
)
from reliefplan.model.values import Mask, scale_of
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import load_tree_walk
from reliefplan.optimise.exact.tree_walk import Gaps
from reliefplan.optimise.one_budget.best_plans import BestPlans, explore
from reliefplan.optimise.scoring import score
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers

_MOST_SECONDS = 10.0
# Walks and shares are ranked to nine decimals.
_FINER = 1e3


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    """The site ids of three plans within the budget, the limits and the tolerance."""

    fewest_centres: tuple[str, ...]
    shortest_walk: tuple[str, ...]
    best_worst_served: tuple[str, ...]
    found: int
    """How many plans within the tolerance were seen."""
    complete: bool
    """Whether all were seen, so that each of the three is the best of its kind."""


def near_best(
    problem: Problem,
    limits: Limits,
    budget: float,
    best: Plan,
    tolerance_units: float,
    solving: Solving,
    control: Control,
) -> Alternatives:
    """Choose among the plans that leave at most `tolerance_units` more than the best plan.

    Ties go to less uncovered need, then to less cost. With Frank-Wolfe, which spreads a little
    of every village over every centre, walks and shares are those of the exact equilibrium.
    """
    load_tree_walk()
    effort = Effort(control.within(_MOST_SECONDS), solving.time_limit)
    task = Task(problem, limits, solving)
    exact = task if task.is_exact else Task(problem, limits, replace(solving, solver="exact"))
    most = best.uncovered + tolerance_units + TOLERANCE * scale_of(problem.total_need)
    rankings = [BestPlans(task.site_count, columns=3) for _ in range(3)]
    from_tree_count = 0
    neighbours_seen: set[bytes] = set()

    def consider(plans: Mask, workers: Workers | None, from_tree: bool = False) -> None:
        nonlocal from_tree_count
        scores = score(exact, plans, workers)
        left = scores.uncovered if exact is task else score(task, plans, workers).uncovered
        near = (left <= most) & (scores.uncovered < np.inf)
        plans, left = plans[near], left[near]
        if from_tree:
            from_tree_count += len(plans)
        else:
            neighbours_seen.update(map(bytes, np.packbits(plans, axis=1)))
        walk, worst = _FINER * scores.mean_walk[near], _FINER * scores.worst_share[near]
        for tied in np.flatnonzero(np.isnan(worst)):  # rank the flows that `evaluate` shows
            flows = place_people(problem, task.candidates.sites[plans[tied]])
            worst[tied] = _FINER * np.nanmin(flows.village_share, initial=1)
        for kept, key in zip(rankings, (plans.sum(axis=1), walk, -worst), strict=True):
            kept.offer(plans, key, left, plans @ task.candidates.cost)

    consider(task.mask(best.open)[None], None)
    is_complete = explore(
        task,
        budget,
        gaps=lambda: Gaps(np.array([cost_ceiling(budget)]), np.array([most])),
        parents=lambda: np.vstack([kept.plans[:3] for kept in rankings]),
        consider=consider,
        effort=effort,
    )
    effort.report(1)
    fewest, shortest, fairest = (task.ids(kept.plans[0]) for kept in rankings)
    found = max(from_tree_count, len(neighbours_seen))
    return Alternatives(
        fewest_centres=fewest,
        shortest_walk=shortest,
        best_worst_served=fairest,
        found=found,
        complete=is_complete,
    )
