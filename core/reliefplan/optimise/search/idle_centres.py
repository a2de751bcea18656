"""Closing the centres that add nothing: those without which a plan leaves no more uncovered.

Closing a centre loses its capacity and saves at most the plan's unused supply. So a centre that
holds more than is unused adds something, and most plans need no solve.
"""

import time
from collections.abc import Iterable, Iterator

import numpy as np

from reliefplan.behaviour.scorer import Scorer, fresh_scorer
from reliefplan.model import TOLERANCE
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.archive import Plans, front_of, plans_of, thinned
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.task import Task

_LEAST_TRIALS = 2_000
_LEAST_TRIALS_AT_A_BUDGET = 300
_ROWS_AT_A_TIME = 1_024
_MOST_CLOSINGS_TIMED = 300
_PASSES = 2
"""After one centre is closed, the others are tried again."""


def least_trials_for(budget: float | None) -> int:
    return _LEAST_TRIALS if budget is None else _LEAST_TRIALS_AT_A_BUDGET


def without_idle_centres(
    task: Task, front: Plans, most_trials: float, deadline: float, budget: float | None
) -> tuple[Plans, bool]:
    """Return a front with no idle centre, and whether plans were dropped to save checking them.

    The plan for the budget and both ends are checked whatever it takes. So is a spread of plans
    worth the least trials, without which the front would lose its knee.
    """
    blocks = np.array_split(np.arange(len(front.cost)), 1 + len(front.cost) // _ROWS_AT_A_TIME)
    trials = np.concatenate(
        [
            _doubtful(task, front.take(rows).masks(task.site_count), front.uncovered[rows]).sum(1)
            for rows in blocks
        ]
    )
    rows = _worth_checking(front, trials, most_trials, budget)
    turns: Iterable[int] = rows
    if deadline < np.inf:
        needed = _worth_checking(front, trials, least_trials_for(budget), budget)
        turns = _in_time(needed, np.setdiff1d(rows, needed), trials, deadline)
    scorer, cleaned = fresh_scorer(task.scorer), {}
    for row in turns:
        plan = front.take(np.array([row])).masks(task.site_count)[0]
        cleaned[row] = plan, _close_idle(task, scorer, plan)
    plans = np.array([cleaned[row][0] for row in sorted(cleaned)], np.bool_)
    uncovered = np.array([cleaned[row][1] for row in sorted(cleaned)])
    checked = plans_of(plans.reshape(-1, task.site_count), task.candidates.cost, uncovered)
    return front_of([front.take(trials == 0), checked]), len(cleaned) < int((trials > 0).sum())


def seconds_to_check(
    task: Task, large_plans: int, budget: float | None, seconds_to_time: float
) -> float:
    """Estimate the time for plans that could meet all need, and for the least trials besides.

    It times some closings. Too short a sample would not show that the computer is busy.
    """
    order, plan = task.knapsack.order, task.candidates.required.copy()
    enough = int(np.searchsorted(task.knapsack.largest_supply, task.total_need))
    plan[order[: min(enough, task.candidates.most_centres)]] = True
    centres, scorer = np.flatnonzero(plan), fresh_scorer(task.scorer)
    switch_to(task, scorer, plan)
    saved, started, closings = scorer.forest.memory.copy(), time.monotonic(), 0
    for site in np.resize(np.random.default_rng(0).permutation(centres), _MOST_CLOSINGS_TIMED):
        switch_to(task, scorer, plan & (np.arange(len(plan)) != site))
        scorer.forest.memory[:], closings = saved, closings + 1
        if time.monotonic() - started > seconds_to_time:
            break
    a_closing = (time.monotonic() - started) / closings
    return _PASSES * a_closing * (large_plans * len(centres) + least_trials_for(budget))


def _in_time(needed: Indices, others: Indices, trials: Indices, deadline: float) -> Iterator[int]:
    """Yield the needed rows, and then as many of the others as there is time for, evenly spread."""
    started, trials_done = time.monotonic(), trials[needed].sum()
    yield from needed
    credit = 0.0
    for row, trials_left in zip(others, trials[others][::-1].cumsum()[::-1], strict=True):
        now = time.monotonic()
        affordable = (deadline - now) * trials_done / max(now - started, 1e-9)
        # Each row earns the share of the remaining rows that there is time for.
        credit += min(affordable / trials_left, 1)
        if credit >= 1 and trials[row] <= affordable:
            credit, trials_done = credit - 1, trials_done + trials[row]
            yield row


def _doubtful(task: Task, plans: Mask, uncovered: Floats) -> Mask:
    """Return which centres of each plan might be idle. A plan's only centre stays."""
    candidates = task.candidates
    unused = uncovered + plans @ candidates.useful - task.total_need
    is_small = candidates.useful <= unused[:, None] + TOLERANCE
    return plans & is_small & ~candidates.required & (plans.sum(axis=1) > 1)[:, None]


def _worth_checking(
    front: Plans, trials: Indices, most_trials: float, budget: float | None
) -> Indices:
    rows = np.flatnonzero(trials)
    if trials.sum() <= most_trials or len(rows) <= 2:
        return rows
    doubtful = front.take(rows)
    kept = thinned(doubtful, max(2, int(most_trials / trials[rows].mean())))
    at_budget = -1 if budget is None else front.staircase.step_within(budget)
    return rows[np.isin(doubtful.cost, kept.cost) | (rows == at_budget)]


def _close_idle(task: Task, scorer: Scorer, plan: Mask) -> float:
    """Close a plan's idle centres, dearest first, and return the need that it then leaves."""
    memory = scorer.forest.memory
    left, saved, has_changed = switch_to(task, scorer, plan), memory.copy(), True
    while has_changed:
        has_changed = False
        sites = np.flatnonzero(_doubtful(task, plan[None], np.array([left])))
        for site in sites[np.argsort(-task.candidates.cost[sites], kind="stable")]:
            plan[site] = False
            if plan.any() and (without := switch_to(task, scorer, plan)) <= left + TOLERANCE:
                left, saved[:], has_changed = without, memory, True
            else:
                plan[site], memory[:] = True, saved
    return left
