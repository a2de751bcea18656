"""The best plans within one budget, by a ranking that is not the front's."""

import time
from collections.abc import Callable

import numpy as np

from reliefplan.model import cost_ceiling
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.archive import free_rows
from reliefplan.optimise.candidates import count_plans, within_limits
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import Tree
from reliefplan.optimise.exact.tree_walk import Gaps
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers

_KEPT = 8
_TRIES_A_PARENT = 256
_MOST_CHANGES = 2
_TREE_HEAD_START_SECONDS = 0.5
_WORTH_A_WALK = 2**56


class BestPlans:
    """The few best plans so far. Keys are compared column by column, and lower is better."""

    def __init__(self, sites: int, columns: int) -> None:
        self.plans = np.zeros((0, sites), np.bool_)
        self.keys = np.zeros((0, columns))

    def offer(self, plans: Mask, *columns: Floats) -> None:
        """Take in plans. Full ties go to the fewest centres, then to the first listed."""
        # Rounding keeps noise in one column from overruling the next.
        keys = np.vstack([self.keys, np.column_stack(columns).round(6)])
        plans = np.vstack([self.plans, plans])
        packed = np.packbits(~plans, axis=1)
        listing = packed.view(f"S{packed.shape[1]}").ravel()
        ranked = np.lexsort((listing, plans.sum(axis=1), *keys.T[::-1]))
        _, first_seen = np.unique(listing[ranked], return_index=True)
        best = ranked[np.sort(first_seen)[:_KEPT]]
        self.plans, self.keys = plans[best], keys[best]


def explore(
    task: Task,
    budget: float,
    *,
    gaps: Callable[[], Gaps],
    parents: Callable[[], Mask],
    consider: Callable[[Mask, Workers, bool], None],
    effort: Effort,
) -> bool:
    """Pass plans to `consider`, and return whether it saw every plan that lies in the gaps.

    Time is shared between walking the tree, which is complete but starts in one corner, and
    trying neighbours of the parents. `consider` is told whether its plans come from the tree,
    which never gives the same plan twice.
    """
    cheapest_first = np.sort(task.candidates.cost).cumsum()
    affordable = min(
        int((cheapest_first <= cost_ceiling(budget)).sum()), task.candidates.most_centres
    )
    plans_at_most = count_plans(task.candidates._replace(most_centres=affordable))
    tree = Tree(task, prunes=task.is_exact) if plans_at_most <= _WORTH_A_WALK else None
    no_front, random = free_rows(0, task.site_count), np.random.default_rng(task.solving.seed)
    tree_lead = -_TREE_HEAD_START_SECONDS
    with Workers(effort) as workers:
        required = task.candidates.required[None]
        consider(required[_fits(task, budget, required)], workers, True)
        while not (tree and tree.is_walked) and not effort.is_spent:
            started = time.monotonic()
            if tree and tree_lead <= 0:
                finds = tree.advance(gaps(), no_front, effort, workers)
                consider(finds.masks(task.site_count), workers, True)
                tree_lead += time.monotonic() - started
            else:
                plans = _neighbours(parents(), random)
                least_left = task.problem.total_need - plans @ task.candidates.useful
                might_do = (least_left < gaps().uncovered.max()) & _fits(task, budget, plans)
                consider(plans[might_do], workers, False)
                tree_lead -= time.monotonic() - started
                effort.report()
        return tree is not None and tree.is_walked and not workers.halt[0]


def _fits(task: Task, budget: float, plans: Mask) -> Mask:
    return within_limits(task.candidates, plans) & (
        plans @ task.candidates.cost <= cost_ceiling(budget)
    )


def _neighbours(parents: Mask, random: np.random.Generator) -> Mask:
    """Return plans that close up to two centres of a parent and open up to two other sites."""
    children = np.repeat(parents[:, None], _TRIES_A_PARENT, axis=1)
    for parent, family in zip(parents, children, strict=True):
        for sites in np.flatnonzero(parent), np.flatnonzero(~parent):
            for _ in range(_MOST_CHANGES if len(sites) else 0):
                changed = np.flatnonzero(random.random(_TRIES_A_PARENT) < 0.5)
                picked = random.choice(sites, len(changed))
                family[changed, picked] = ~parent[picked]
    return children.reshape(-1, parents.shape[1])
