"""The front of a problem, by the method that the planner chose."""

from reliefplan import behaviour
from reliefplan.language import _, number
from reliefplan.model import Front, InputError, Limits, Problem, Solving
from reliefplan.model.limits import check_limits
from reliefplan.model.values import scale_of
from reliefplan.optimise.archive import Plans, front_of
from reliefplan.optimise.candidates import cheapest_plan
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import Tree, load_tree_walk, walk_tree
from reliefplan.optimise.finishing import MethodResult, finished
from reliefplan.optimise.merging import plans_among
from reliefplan.optimise.scoring import load_scoring, scored_plans
from reliefplan.optimise.search.budget_search import BudgetSearch, meets_bound
from reliefplan.optimise.search.construction import constructed
from reliefplan.optimise.search.front_search import Search, load_search
from reliefplan.optimise.search.nsga2 import POPULATION, evolve, start_nsga2
from reliefplan.optimise.task import Task
from reliefplan.optimise.time_limit import deadlines_from_now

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
_USUAL_A_BUDGET_A_SITE = 5_000
_ON_ITS_OWN = 20_000
_USUAL_NSGA2_EVALUATIONS = 50_000

_SITES_FOR_ZONES = 600
"""In a smaller area, changes in different zones disturb each other too much."""

_USUAL_SECONDS = 50.0
_USUAL_SECONDS_A_BUDGET = 27.0


def find_front(
    problem: Problem,
    limits: Limits,
    solving: Solving,
    control: Control,
    *,
    budget: float | None = None,
    known: Front | None = None,
) -> Front:
    """Return the best plans at every cost, within all limits but the cap on uncovered need.

    Given a `budget`, the search spends its effort there, and may go on from the plans of `known`.
    Work that is stopped returns the best plans so far, with a valid bound. Raises InputError if
    limits clash or the method cannot be used, and NoPlanError if the limits allow no plan.
    """
    check_limits(problem, limits)
    task = Task(problem, limits, solving, scale_of(problem.total_need))
    method = _method_for(task)
    _load_kernels(method, task)
    deadlines = deadlines_from_now(task, method, budget)
    effort = Effort(control.until(deadlines.method), evaluations=solving.max_evaluations)
    first = scored_plans(task, cheapest_plan(task.candidates)[None])
    effort.spend(1)
    if method == "search" and budget is not None:
        result = _search_at(task, budget, constructed(task, first, effort, budget), known, effort)
    elif method == "search":
        result = _search(task, constructed(task, first, effort), effort)
    elif method == "nsga2":
        result = _nsga2(task, first, effort)
    else:
        result = _walk(task, first, effort, method)
    if method != "search" and (result.tree is None or not result.tree.is_walked):
        result = _with_construction_if_early(task, result, effort)
    has_no_end = solving.method in ("enumerate", "branch-and-bound") and not task.is_limited
    for_ties = control.within(None if has_no_end or solving.time_limit else _USUAL_SECONDS)
    front = finished(task, result, effort.evaluations, for_ties, deadlines, budget)
    effort.report(1)
    return front


def is_for_search(problem: Problem, limits: Limits, solving: Solving) -> bool:
    """Return whether the method is the search, on exact scores, with no attempt at a proof."""
    task = Task(problem, limits, solving)
    return task.is_exact and _method_for(task) == "search"


def _method_for(task: Task) -> str:
    method, plans = task.solving.method, task.plan_count
    if method == "auto":
        if plans <= (_FEW_PLANS if task.is_exact else _FEW_PLANS_FOR_FRANK_WOLFE):
            return "enumerate"
        return "branch-and-bound" if task.is_exact and plans <= _PERHAPS_PROVABLE else "search"
    if method == "branch-and-bound" and not task.is_exact:
        method = "enumerate"  # Frank-Wolfe's flows give no valid bounds to prune with
    if method == "enumerate" and plans > _ENDLESS and not task.is_limited:
        raise InputError(
            _(
                "Trying every plan of {sites} sites would take too long. Choose the method "
                "“auto”, or set a time limit or a number of evaluations.",
                sites=number(task.site_count),
            )
        )
    return method


def _may_need_search(task: Task, method: str) -> bool:
    return method == "branch-and-bound" and task.plan_count > _SOON_WALKED


def _walk(task: Task, front: Plans, effort: Effort, method: str) -> MethodResult:
    """Walk the tree. If it is large, a search supplies good plans to prune with.

    Unless a proof was asked for, the search takes over when none comes in good time.
    """
    tree = Tree(task, prunes=method == "branch-and-bound")
    is_auto = task.solving.method == "auto"
    if is_auto and not task.is_limited:
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS)
    if not _may_need_search(task, method):
        return MethodResult(walk_tree(task, tree, front, effort), method, tree)

    front = walk_tree(task, tree, front, effort.part(0, 0.1, share=0.1, evaluations=_FIRST_TRY))
    if tree.is_walked:
        return MethodResult(front, method, tree)

    # A tree's bound rests on the plans that it has met, so thinning them makes it void.
    search, head_start = Search(task), _HEAD_START_A_SITE * task.site_count
    front = constructed(task, front, effort)
    front = search.improve(front, effort.part(0.1, 0.2, share=0.2, evaluations=head_start))
    if search.has_thinned:
        tree = Tree(task, prunes=True)
    front = walk_tree(task, tree, front, effort.part(0.2, 1, share=0.75 if is_auto else 1))
    if tree.is_walked or not is_auto:
        return MethodResult(front, method, tree, search.has_thinned, has_construction=True)
    front = search.improve(front, effort)
    valid_tree = None if search.has_thinned else tree
    return MethodResult(front, "search", valid_tree, search.has_thinned, has_construction=True)


def _search(task: Task, front: Plans, effort: Effort) -> MethodResult:
    if not task.is_limited:
        most = min(_USUAL_SEARCH_A_SITE * task.site_count, 100 * task.plan_count)
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS, evaluations=most)
    search = Search(task)
    return MethodResult(search.improve(front, effort), "search", None, search.has_thinned)


def _search_at(
    task: Task, budget: float, front: Plans, known: Front | None, effort: Effort
) -> MethodResult:
    if not task.is_limited:
        most = min(_USUAL_A_BUDGET_A_SITE * task.site_count, 100 * task.plan_count)
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS_A_BUDGET, evaluations=most)
    has_zones = task.site_count >= _SITES_FOR_ZONES and task.is_exact
    search = BudgetSearch(task, budget) if has_zones else Search(task, budget)
    # A plan that meets its bound is mostly found early, and must not depend on what was known.
    front = search.improve(front, effort, until=_ON_ITS_OWN)
    if known is not None and not meets_bound(task, front, budget):
        front = front_of([front, plans_among(known, task.candidates.sites, task.scale)])
    return MethodResult(search.improve(front, effort), "search")


def _nsga2(task: Task, front: Plans, effort: Effort) -> MethodResult:
    if not task.is_limited:
        effort = effort.part(0, 1, seconds=_USUAL_SECONDS, evaluations=_USUAL_NSGA2_EVALUATIONS)
    return MethodResult(evolve(task, start_nsga2(task), front, effort), "nsga2")


def _with_construction_if_early(task: Task, result: MethodResult, effort: Effort) -> MethodResult:
    """A method that was cut short may have seen one corner of the front only."""
    if result.has_construction or (result.method == "nsga2" and effort.evaluations > POPULATION):
        return result
    return result._replace(front=constructed(task, result.front, effort))


def _load_kernels(method: str, task: Task) -> None:
    """Compile what a method needs, so that its clock starts afterwards."""
    load_scoring()
    if method == "nsga2":
        start_nsga2(task)
    if method == "search" or _may_need_search(task, method):
        load_search()
    if task.is_exact or method in ("enumerate", "branch-and-bound"):
        load_tree_walk()


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. Those that place people come first."""
    behaviour.warm_up()
    load_scoring()
    load_tree_walk()
    load_search()
