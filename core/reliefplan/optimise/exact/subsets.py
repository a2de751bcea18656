"""Plans that need no solve: every subset of a plan that wastes nothing wastes nothing too."""

import numpy as np

from reliefplan.model import TOLERANCE
from reliefplan.optimise.archive import Plans, front_of, plans_of
from reliefplan.optimise.exact.tree_walk import NO_WASTE
from reliefplan.optimise.task import Task

_PARENTS = 256
_VARIED_SITES = 10
_MOST_NEW_PLANS = 4_096

# A column for each way to close some of the varied sites: any one or two, and a few larger sets.
_CODES = np.arange(1, 2**_VARIED_SITES)
_CODES = _CODES[(np.bitwise_count(_CODES) <= 2) | (_CODES % 23 == 0)]
_CLOSINGS = (_CODES >> np.arange(_VARIED_SITES)[:, None] & 1).astype(np.float64)


def with_free_subsets(task: Task, front: Plans, random: np.random.Generator) -> Plans:
    """Improve a front with subsets of some of its plans, most of them from near the knee."""
    candidates, total_need = task.candidates, task.total_need
    from_the_end = (len(front.cost) * random.random(_PARENTS) ** 2).astype(np.int64)
    parents = front.take(np.unique(len(front.cost) - 1 - from_the_end))
    masks = parents.masks(task.site_count)
    masks = masks[parents.uncovered + masks @ candidates.capacity <= total_need + NO_WASTE]

    may_close = masks & ~candidates.required
    varied = np.argsort(random.random(masks.shape) - may_close, axis=1)[:, :_VARIED_SITES]
    is_varied = np.take_along_axis(may_close, varied, axis=1)
    closings = _CLOSINGS[: varied.shape[1]]
    cost, capacity = (
        ((masks @ by_site)[:, None] - (by_site[varied] * is_varied) @ closings).ravel()
        for by_site in (candidates.cost, candidates.capacity)
    )

    by_cost = np.argsort(cost)
    gains = total_need - capacity[by_cost] < front.staircase.within(cost[by_cost]) - TOLERANCE
    improving = by_cost[gains]
    improving = improving[np.diff(np.maximum.accumulate(capacity[improving]), prepend=-1) > 0]
    parent, subset = np.divmod(
        improving[:: 1 + len(improving) // _MOST_NEW_PLANS], closings.shape[1]
    )

    plans = masks[parent]
    stays_open = np.take_along_axis(plans, varied[parent], axis=1)
    stays_open &= ~(is_varied[parent] & (closings.T[subset] > 0))
    np.put_along_axis(plans, varied[parent], stays_open, axis=1)
    plans = plans[plans.any(axis=1)]
    uncovered = np.maximum(total_need - plans @ candidates.capacity, 0)
    return front_of([front, plans_of(plans, candidates.cost, uncovered)])
