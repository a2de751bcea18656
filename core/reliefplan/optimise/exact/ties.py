"""One choice among tied plans, whichever of them a method happened to meet.

The choice is the plan with the fewest centres, and of those the first in the tree: the one with
the largest site, then the next largest, and among equal sites the first listed.
"""

import numpy as np

from reliefplan.model import TOLERANCE
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Mask
from reliefplan.optimise.archive import Plans, free_rows, front_of, joined
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.subtree_worker import SubtreeWorker
from reliefplan.optimise.exact.tree_walk import Gaps, Walk
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers

_ROUND = 128
"""Evaluations, after which the walk stops looking for the plans that it has found."""


def with_ties_settled(task: Task, front: Plans, best: Mask, effort: Effort) -> tuple[Plans, bool]:
    """Make the choice for the front's plans that are known to be best, fewest centres first.

    Return the front, and whether the effort was enough for all of them.
    """
    fewest = int(task.candidates.required.sum()) + 1
    counts = range(fewest, int(front.centres[best].max(initial=0)) + 1)

    def settle(count: int) -> tuple[list[Plans], bool]:
        return _first_in_tree(task, front, best & (front.centres >= count), count, effort)

    if effort.evaluations_left < np.inf:  # threads would race for the evaluations
        walks = [settle(count) for count in counts]
    else:
        with Workers(effort) as workers:
            walks = workers.map(settle, counts)
    chosen = [plans for found, _is_done in walks for plans in found]
    return front_of([*chosen, front]), all(is_done for _found, is_done in walks)


def _first_in_tree(
    task: Task, front: Plans, wanted: Mask, most_centres: int, effort: Effort
) -> tuple[list[Plans], bool]:
    """Return the first tie of each wanted plan that has one, and whether the walk was finished."""
    candidates, chosen = task.candidates._replace(most_centres=most_centres), []
    no_front, no_halt = free_rows(0, task.site_count), np.zeros(1, np.bool_)
    worker = SubtreeWorker.idle(task, most_centres + 2)
    worker.start(task, candidates.required, np.ones_like(candidates.required))
    while worker.rows and wanted.any() and not effort.is_spent:
        gaps = Gaps(front.cost[wanted] * SAME_COST, front.uncovered[wanted] + TOLERANCE)
        walk = Walk(candidates, task.knapsack, gaps, no_front, float(gaps.cost[-1]), True, no_halt)
        met, evaluations = worker.walk(walk, _ROUND)
        effort.spend(evaluations)
        met = joined([met])
        rows, first = np.unique(front.staircase.step_within(met.cost), return_index=True)
        chosen.append(met.take(first[wanted[rows]]))
        wanted[rows] = False
    return chosen, not (worker.rows and wanted.any())
