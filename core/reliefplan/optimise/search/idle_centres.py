"""Closing the centres that add nothing: those without which a plan leaves no more uncovered.

Closing a centre loses its capacity and saves at most the plan's unused supply. So a centre that
holds more than is unused adds something, and most plans need no solve.
"""

import numpy as np

from reliefplan.behaviour.scorer import Scorer, fresh_scorer
from reliefplan.model import TOLERANCE
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.archive import Plans, front_of, plans_of, thinned
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.task import Task

_ROWS_AT_A_TIME = 1_024


def without_idle_centres(
    task: Task, front: Plans, most_trials: float, budget: float | None
) -> tuple[Plans, bool]:
    """Return a front with no idle centre, and whether plans were dropped to save checking them.

    The plan for the budget and both ends are checked whatever it takes.
    """
    blocks = np.array_split(np.arange(len(front.cost)), 1 + len(front.cost) // _ROWS_AT_A_TIME)
    trials = np.concatenate(
        [
            _doubtful(task, front.take(rows).masks(task.site_count), front.uncovered[rows]).sum(1)
            for rows in blocks
        ]
    )
    checked = _worth_checking(front, trials, most_trials, budget)
    plans, uncovered = front.take(checked).masks(task.site_count), np.zeros(len(checked))
    scorer = fresh_scorer(task.scorer)
    for row, plan in enumerate(plans):
        uncovered[row] = _close_idle(task, scorer, plan)
    cleaned = plans_of(plans, task.candidates.cost, uncovered)
    return front_of([front.take(trials == 0), cleaned]), len(checked) < int(
        np.count_nonzero(trials)
    )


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
