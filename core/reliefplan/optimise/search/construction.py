"""A first front, built greedily, so that a solve is sensible however early it is stopped.

A chain opens one centre after another: the one that adds most for its price, largest first. A
site's gain seldom rises as others open, so only the site that looks best is scored again.
"""

import heapq
from dataclasses import replace

import numpy as np

from reliefplan.behaviour.scorer import fresh_scorer
from reliefplan.model import TOLERANCE, cost_ceiling
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.archive import Plans, front_of, plans_of, thinned
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.scoring import scored_plans, switch_to
from reliefplan.optimise.task import Task

# A site opens if it adds this share of what the next one might, for its price. A lenient chain
# places the large sites while there is room for them, and a strict one wastes nothing for longer.
_LENIENT, _STRICT = 0.88, 1 - 1e-9
_SCARCE = 0.25
"""A budget that must leave this share of the need uncovered can hope to waste nothing."""
_TRIALS_EVEN_IF_STOPPED = 2_500
_BUDGETS_A_SCALE = 40
_AMPLE_SUPPLY = 1.25
"""As a share of the need. A chain that was cut short is filled up to this."""
_MOST_ESTIMATED_PLANS = 16


def constructed(task: Task, front: Plans, effort: Effort, budget: float | None = None) -> Plans:
    """Add plans for every budget. The first chain ignores the clock.

    Given a budget, it builds only the chains that suit it, to leave time for a search there.
    """
    if not task.is_exact:
        return _rescored(task, front, effort)
    shares = [_LENIENT, _STRICT]
    if budget is not None:
        is_scarce = task.bound.within(budget) > _SCARCE * task.total_need
        shares = [_STRICT if is_scarce else _LENIENT]
    chains = [(price, share) for share in shares for price in _prices(task)]
    for done, (price, share) in enumerate(chains):
        if done and effort.is_spent:
            break
        chain, order = _chain(task, price, share, effort, 0 if done else _TRIALS_EVEN_IF_STOPPED)
        budgets = _budgets(task, order, chain.cost.max(initial=0), budget)
        plans = _filled(task, order, budgets)
        plans = plans[: int(min(len(plans), effort.evaluations_left))]
        effort.spend(len(plans))
        front = front_of([front, chain, scored_plans(task, plans)])
        effort.report()
    return front


def _rescored(task: Task, front: Plans, effort: Effort) -> Plans:
    """Build with the exact solver, which is far quicker at small changes than Frank-Wolfe."""
    exact = replace(task, solving=replace(task.solving, solver="exact"))
    built = constructed(exact, front, effort.part(0, 0, share=0.5))
    if len(built.cost) > _MOST_ESTIMATED_PLANS:
        built = thinned(built, _MOST_ESTIMATED_PLANS)
    plans = built.masks(task.site_count)[: int(min(len(built.cost), effort.evaluations_left))]
    effort.spend(len(plans))
    return front_of([front, scored_plans(task, plans)])


def _prices(task: Task) -> list[Floats]:
    """Return what each site uses up of everything that is scarce: money, centres and stock."""
    candidates = task.candidates
    prices = [candidates.cost]
    if candidates.most_centres < task.site_count:
        prices += [np.ones(task.site_count), candidates.cost + candidates.cost.mean()]
    if candidates.most_capacity < np.inf:
        prices.append(candidates.capacity)
    return [np.maximum(price, 1e-9 * price.max() or 1.0) for price in prices]


def _chain(
    task: Task, price: Floats, share: float, effort: Effort, sure_trials: int
) -> tuple[Plans, Indices]:
    """Return a chain's plans, and the useful sites: first its own, then the most promising."""
    candidates, scorer = task.candidates, fresh_scorer(task.scorer)
    plan, memory = candidates.required.copy(), scorer.forest.memory
    left, saved = switch_to(task, scorer, plan), memory.copy()
    sites = task.knapsack.order[candidates.useful[task.knapsack.order] > 0]
    # Single precision lets rates that differ only by rounding tie, so that size decides.
    rates = (candidates.useful[sites] / price[sites]).astype(np.float32)
    queue = sorted(zip((-rates).tolist(), range(len(sites)), strict=True))
    by_promise = sites[[rank for _rate, rank in queue]]
    opened: list[int] = []
    lefts, trials = [], 0
    centres_left = candidates.most_centres - plan.sum()
    stock_left = candidates.most_capacity - candidates.capacity[plan].sum()
    while queue and len(opened) < centres_left and left > TOLERANCE:
        if effort.evaluations_left <= 0 or (trials >= sure_trials and effort.is_spent):
            break
        _rate, rank = heapq.heappop(queue)
        site = sites[rank]
        if candidates.capacity[site] > stock_left:
            continue
        plan[site], trials = True, trials + 1
        gain = left - switch_to(task, scorer, plan)
        effort.spend(1)
        rate = float(np.float32(gain / price[site]))
        if gain > TOLERANCE and (not queue or rate >= share * -queue[0][0]):
            left, stock_left, saved[:] = left - gain, stock_left - candidates.capacity[site], memory
            opened.append(site)
            lefts.append(left)
        else:
            plan[site], memory[:] = False, saved
            if gain > TOLERANCE:
                heapq.heappush(queue, (-rate, rank))
    masks = np.tile(candidates.required, (len(opened), 1))
    masks[:, opened] = np.tri(len(opened), dtype=np.bool_)
    order = np.append(np.array(opened, np.int64), by_promise[~plan[by_promise]])
    return plans_of(masks, candidates.cost, np.array(lefts)), order


def _budgets(task: Task, order: Indices, dearest: float, budget: float | None) -> Floats:
    """Spread budgets evenly, and evenly by ratio, over the range in which money matters."""
    candidates = task.candidates
    cost, base = candidates.cost[order], candidates.cost[candidates.required].sum()
    if not cost.any():
        return np.zeros(0)
    ample = np.searchsorted(candidates.useful[order].cumsum(), _AMPLE_SUPPLY * task.total_need)
    ends = cost[cost > 0].min(), max(dearest - base, cost[: ample + 1].sum(), cost[cost > 0].min())
    spread = np.append(np.linspace(*ends, _BUDGETS_A_SCALE), np.geomspace(*ends, _BUDGETS_A_SCALE))
    return np.unique(np.append(base + spread, [] if budget is None else [budget]))


def _filled(task: Task, order: Indices, budgets: Floats) -> Mask:
    """Return a plan for each budget, which takes every site in order that still fits."""
    candidates, required = task.candidates, task.candidates.required
    plans = np.tile(required, (len(budgets), 1))
    uses = np.column_stack([candidates.cost, candidates.capacity, np.ones(task.site_count)])
    for plan, budget in zip(plans, budgets, strict=True):
        caps = cost_ceiling(budget), candidates.most_capacity, candidates.most_centres
        room, sites = caps - uses[required].sum(axis=0), order
        while len(sites := sites[(uses[sites] <= room).all(axis=1)]):
            fitting = int((uses[sites].cumsum(axis=0) <= room).all(axis=1).sum())
            plan[sites[:fitting]] = True
            room, sites = room - uses[sites[:fitting]].sum(axis=0), sites[fitting:]
    return plans[plans.any(axis=1)]
