"""From what a method found to a Front: its bound, its status, and plans fit to be shown."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliefplan.model import TOLERANCE, Front, Staircase
from reliefplan.model.values import denoised
from reliefplan.optimise.archive import Plans, thinned
from reliefplan.optimise.bounds import sharpened
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import Tree, open_gaps
from reliefplan.optimise.exact.ties import with_ties_settled
from reliefplan.optimise.search.front_search import MOST_PLANS, MOST_SITES_OF_A_COMMUNE
from reliefplan.optimise.search.idle_centres import least_trials_for, without_idle_centres
from reliefplan.optimise.task import Task
from reliefplan.optimise.time_limit import Deadlines

# Evaluations for finishing an unproven front. The share is of the method's own.
_SHARE_FOR_FINISHING = 0.05
_LEAST_FOR_TIES = 10_000
_MOST_FOR_TIES = 500_000
_FEW_SITES = 24


class MethodResult(NamedTuple):
    front: Plans
    method: str
    tree: Tree | None = None
    was_thinned: bool = False
    has_construction: bool = False
    """Whether a walk has added the greedy plans for every budget on its way."""


def finished(
    task: Task,
    result: MethodResult,
    evaluations: int,
    control: Control,
    deadlines: Deadlines,
    budget: float | None,
) -> Front:
    """Return the front. It is proven only if the control leaves time to settle its ties."""
    front, method, tree, was_thinned, _has_construction = result
    control = control.until(deadlines.ties)
    bound = tree.bound(front) if tree is not None and task.is_exact else task.bound
    bound = sharpened(bound, task.candidates, task.total_need, front.cost, budget)
    is_walked = tree is not None and tree.is_walked
    is_proven = task.is_exact and (is_walked or not len(open_gaps(front, bound).cost))
    front = _serving_someone(task, front)
    if is_proven:
        every = np.ones(len(front.cost), np.bool_)
        front, is_proven = with_ties_settled(task, front, every, Effort(control))
        bound = front.staircase
    if not is_proven:
        if len(front.cost) > MOST_PLANS:
            front, was_thinned = thinned(front, MOST_PLANS), True
        trials = max(_SHARE_FOR_FINISHING * evaluations, least_trials_for(budget))
        deadline = deadlines.idle_centres
        if is_walked or task.site_count <= _FEW_SITES:
            trials = deadline = math.inf
        front, has_dropped = without_idle_centres(task, front, trials, deadline, budget)
        was_thinned |= has_dropped
        front = _with_best_settled(task, front, bound, evaluations, control, budget)
    return Front(
        site_ids=tuple(task.problem.area.site_index),
        total_need=task.problem.total_need,
        costs=front.cost,
        uncovered=denoised(task.scale * front.uncovered, task.scale),
        packed_sites=_packed_over_all_sites(task, front),
        bound_costs=bound.costs,
        bound_uncovered=denoised(task.scale * bound.uncovered, task.scale),
        status="proven" if is_proven else "approximate",
        method=method,
        evaluations=evaluations,
        exact_scores=task.is_exact,
        thinned=was_thinned and not is_proven,
        required_sites=tuple(task.candidates.sites[task.candidates.required].tolist()),
    )


def _packed_over_all_sites(task: Task, front: Plans) -> NDArray[np.uint8]:
    if task.site_count == len(task.problem.cost):
        return front.packed
    is_open = np.zeros((len(front.cost), len(task.problem.cost)), np.bool_)
    is_open[:, task.candidates.sites] = front.masks(task.site_count)
    return np.packbits(is_open, axis=1)


def _serving_someone(task: Task, front: Plans) -> Plans:
    """Drop a cheapest plan that meets no need, unless it must be open or there is no other."""
    is_useless = front.uncovered[0] >= task.total_need - TOLERANCE
    if is_useless and len(front.cost) > 1 and not task.candidates.required.any():
        return front.take(np.arange(1, len(front.cost)))
    return front


def _with_best_settled(
    task: Task,
    front: Plans,
    bound: Staircase,
    evaluations: int,
    control: Control,
    budget: float | None,
) -> Plans:
    """Settle the ties of the plans that meet the bound, where that is within reach."""
    if not task.is_exact or task.site_count > MOST_SITES_OF_A_COMMUNE:
        return front
    most = front.uncovered + TOLERANCE
    best = (bound.within(front.cost) + 2 * TOLERANCE >= most) & (
        bound.cheaper_than(front.cost) > most
    )
    if budget is not None:
        best &= np.arange(len(best)) == front.staircase.step_within(budget)
    allowance = max(_SHARE_FOR_FINISHING * evaluations, _LEAST_FOR_TIES)
    if not task.is_limited:
        allowance = _MOST_FOR_TIES
    return with_ties_settled(task, front, best, Effort(control, evaluations=allowance))[0]
