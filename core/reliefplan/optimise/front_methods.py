"""The front of a problem, by the method that the planner chose."""

import math
from typing import NamedTuple

import numpy as np

from reliefplan import behaviour
from reliefplan.language import _, number
from reliefplan.model import Front, InputError, Limits, Problem, Solving
from reliefplan.model.limits import check_limits
from reliefplan.optimise.archive import Plans, thinned
from reliefplan.optimise.bounds import sharpened
from reliefplan.optimise.candidates import cheapest_plan, count_plans
from reliefplan.optimise.control import Control
from reliefplan.optimise.exact.branch_and_bound import Tree, load_tree_walk, open_gaps, walk_tree
from reliefplan.optimise.scoring import load_scoring, scored_plans
from reliefplan.optimise.search.front_search import MOST_PLANS, Search, load_search
from reliefplan.optimise.search.nsga2 import evolve, start_nsga2
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Effort

# Counts of plans within the limits.
_FEW_PLANS = 2**9
_FEW_PLANS_FOR_FRANK_WOLFE = 2**20
_SOON_WALKED = 2**20
_PERHAPS_PROVABLE = 2**48
_ENDLESS = 2**32

# Counts of evaluations.
_FIRST_TRY = 300_000
_HEAD_START_A_SITE = 3_000
_USUAL_SEARCH_A_SITE = 50_000
_USUAL_NSGA2_EVALUATIONS = 50_000

_USUAL_SECONDS = 50.0


class _Outcome(NamedTuple):
    front: Plans
    method: str
    tree: Tree | None = None
    was_thinned: bool = False


def find_front(problem: Problem, limits: Limits, solving: Solving, control: Control) -> Front:
    """Return the best plans at every cost, within all limits but the cap on uncovered need.

    Work that is stopped returns the best plans so far, with a valid bound. Raises InputError if
    limits clash or the method cannot be used, and NoPlanError if the limits allow no plan.
    """
    check_limits(problem, limits)
    task = Task(problem, limits, solving)
    method = _method_for(task)
    _load_kernels(method, task)
    effort = Effort(control.within(solving.time_limit), solving.max_evaluations or math.inf)
    first = scored_plans(task, cheapest_plan(task.candidates)[None])
    effort.spend(1)
    if method == "search":
        outcome = _search(task, first, effort)
    elif method == "nsga2":
        outcome = _nsga2(task, first, effort)
    else:
        outcome = _walk(task, first, effort, method)
    front = _as_front(task, outcome, effort.evaluations)
    effort.report(1)
    return front


def is_for_search(problem: Problem, limits: Limits, solving: Solving) -> bool:
    """Return whether the method is the search, on exact scores, with no attempt at a proof."""
    task = Task(problem, limits, solving)
    return task.is_exact and _method_for(task) == "search"


def _is_limited(solving: Solving) -> bool:
    return solving.time_limit is not None or solving.max_evaluations is not None


def _method_for(task: Task) -> str:
    method, plans = task.solving.method, count_plans(task.candidates)
    if method == "auto":
        if plans <= (_FEW_PLANS if task.is_exact else _FEW_PLANS_FOR_FRANK_WOLFE):
            return "enumerate"
        return "branch-and-bound" if task.is_exact and plans <= _PERHAPS_PROVABLE else "search"
    if method == "branch-and-bound" and not task.is_exact:
        method = "enumerate"  # Frank-Wolfe's flows give no valid bounds to prune with
    if method == "enumerate" and plans > _ENDLESS and not _is_limited(task.solving):
        raise InputError(
            _(
                "Trying every plan of {sites} sites would take too long. Choose the method "
                "“auto”, or set a time limit or a number of evaluations.",
                sites=number(task.site_count),
            )
        )
    return method


def _may_need_search(task: Task, method: str) -> bool:
    return method == "branch-and-bound" and count_plans(task.candidates) > _SOON_WALKED


def _walk(task: Task, front: Plans, effort: Effort, method: str) -> _Outcome:
    """Walk the tree. If it is large, a search supplies good plans to prune with.

    Unless a proof was asked for, the search takes over when none comes in good time.
    """
    tree = Tree(task, prunes=method == "branch-and-bound")
    is_auto = task.solving.method == "auto"
    if is_auto and not _is_limited(task.solving):
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS)
    if not _may_need_search(task, method):
        return _Outcome(walk_tree(task, tree, front, effort), method, tree)

    front = walk_tree(task, tree, front, effort.part(0, 0.1, share=0.1, evaluations=_FIRST_TRY))
    if tree.is_walked:
        return _Outcome(front, method, tree)

    # A tree's bound rests on the plans that it has met, so thinning them makes it void.
    search, head_start = Search(task), _HEAD_START_A_SITE * task.site_count
    front = search.improve(front, effort.part(0.1, 0.2, share=0.2, evaluations=head_start))
    if search.has_thinned:
        tree = Tree(task, prunes=True)
    front = walk_tree(task, tree, front, effort.part(0.2, 1, share=0.75 if is_auto else 1))
    if tree.is_walked or not is_auto:
        return _Outcome(front, method, tree, search.has_thinned)
    front = search.improve(front, effort)
    return _Outcome(front, "search", None if search.has_thinned else tree, search.has_thinned)


def _search(task: Task, front: Plans, effort: Effort) -> _Outcome:
    if not _is_limited(task.solving):
        most = min(_USUAL_SEARCH_A_SITE * task.site_count, 100 * count_plans(task.candidates))
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS, evaluations=most)
    search = Search(task)
    return _Outcome(search.improve(front, effort), "search", None, search.has_thinned)


def _nsga2(task: Task, front: Plans, effort: Effort) -> _Outcome:
    if not _is_limited(task.solving):
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS, evaluations=_USUAL_NSGA2_EVALUATIONS)
    return _Outcome(evolve(task, start_nsga2(task), front, effort), "nsga2")


def _as_front(task: Task, outcome: _Outcome, evaluations: int) -> Front:
    front, method, tree, was_thinned = outcome
    problem = task.problem
    bound = tree.bound(front) if tree is not None and task.is_exact else task.bound
    bound = sharpened(bound, task.candidates, problem.total_need, front.cost)
    is_walked = tree is not None and tree.is_walked
    is_proven = task.is_exact and (is_walked or not len(open_gaps(front, bound).cost))
    if is_proven:
        bound = front.staircase
    elif len(front.cost) > MOST_PLANS:
        front, was_thinned = thinned(front, MOST_PLANS), True
    is_open = np.zeros((len(front.cost), len(problem.cost)), np.bool_)
    is_open[:, task.candidates.sites] = front.masks(task.site_count)
    return Front(
        site_ids=tuple(problem.area.site_index),
        total_need=problem.total_need,
        costs=front.cost,
        uncovered=front.uncovered.round(8),
        packed_sites=np.packbits(is_open, axis=1),
        bound_costs=bound.costs,
        bound_uncovered=bound.uncovered.round(8),
        status="proven" if is_proven else "approximate",
        method=method,
        evaluations=evaluations,
        exact_scores=task.is_exact,
        thinned=was_thinned and not is_proven,
    )


def _load_kernels(method: str, task: Task) -> None:
    """Compile what a method needs, so that its clock starts afterwards."""
    load_scoring()
    if method == "nsga2":
        start_nsga2(task)
    if method == "search" or _may_need_search(task, method):
        load_search()
    if method in ("enumerate", "branch-and-bound"):
        load_tree_walk()


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. Those that place people come first."""
    behaviour.warm_up()
    load_scoring()
    load_tree_walk()
    load_search()
