"""One choice among tied plans, whichever of them a method happened to meet.

The choice is the plan with the fewest centres, and of those the first in the tree: the one with
the largest site, then the next largest, and among equal sites the first listed.

There is a walk for each number of centres. They pass mostly the same nodes as each other and as the
proof, so they take their scores from the table that all of them fill.
"""

import numpy as np

from reliefplan.model import TOLERANCE
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Mask
from reliefplan.optimise.archive import Plans, free_rows, front_of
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
    task: Task, front: Plans, is_wanted: Mask, most_centres: int, effort: Effort
) -> tuple[list[Plans], bool]:
    """Return the first tie of each wanted plan that has one, and whether the walk was finished."""
    candidates, chosen = task.candidates._replace(most_centres=most_centres), []
    no_front, no_halt = free_rows(0, task.site_count), np.zeros(1, np.bool_)
    worker = SubtreeWorker.idle(task, most_centres + 2)
    worker.start(task, candidates.required, np.ones_like(candidates.required))
    wanted = np.flatnonzero(is_wanted)
    most_cost, most_uncovered = front.cost * SAME_COST, front.uncovered + TOLERANCE
    while worker.rows and len(wanted) and not effort.is_spent:
        gaps = Gaps(most_cost[wanted], most_uncovered[wanted])
        walk = Walk(
            candidates,
            task.knapsack,
            gaps,
            no_front,
            float(gaps.cost[-1]),
            True,
            no_halt,
            task.scores,
            reuses_scores=True,
        )
        met, evaluations = worker.walk(walk, _ROUND)
        effort.spend(evaluations)
        if found := np.count_nonzero(met.cost < np.inf):
            tied_with = front.staircase.step_within(met.cost[:found])
            rows, first = np.unique(tied_with, return_index=True)
            chosen.append(met.take(first[is_wanted[rows]]))
            is_wanted[rows] = False
            wanted = wanted[is_wanted[wanted]]
    return chosen, not (worker.rows and len(wanted))
