"""Scores for a batch of given plans."""

import functools
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory
from reliefplan.behaviour.scorer import Scorer, fresh_scorer, service, toggle, uncovered
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.archive import Plans, plans_of
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.workers import Workers

_PLANS_A_PIECE = 128
_NEED_ONLY = np.zeros(0)
"""With no scratch space for villages, the kernel skips walks and shares, which are slow."""


class Scores(NamedTuple):
    """By plan. If the work was halted before its turn, its uncovered need is infinite."""

    uncovered: Floats
    mean_walk: Floats
    """Among people who walk, in the network's unit of length."""
    worst_share: Floats
    """The share of its need that the worst-served inhabited village gets."""


def score(task: Task, plans: Mask, workers: Workers | None = None) -> Scores:
    """Score rows of open sites. It is fastest if they differ little from the row before."""
    scores, empty = _no_scores(len(plans)), task.scorer.forest.memory
    halt = np.zeros(1, np.bool_) if workers is None else workers.halt

    def score_rows(rows: slice) -> None:
        part = Scores(*(column[rows] for column in scores))
        scorer, per_village = fresh_scorer(task.scorer), np.zeros(task.scorer.network.ground)
        _score_rows(scorer, empty, np.ascontiguousarray(plans[rows]), part, per_village, halt)

    if workers is None:
        score_rows(slice(None))
    else:
        size = max(_PLANS_A_PIECE, len(plans) // 16)
        workers.map(score_rows, [slice(at, at + size) for at in range(0, len(plans), size)])
    return scores


def switch_to(task: Task, scorer: Scorer, plan: Mask) -> float:
    """Make this the scorer's current plan, and return the need that it leaves."""
    scores, empty = _no_scores(1), task.scorer.forest.memory
    plans = np.ascontiguousarray(plan[None])
    _score_rows(scorer, empty, plans, scores, _NEED_ONLY, np.zeros(1, np.bool_))
    return float(scores.uncovered[0])


def _no_scores(plans: int) -> Scores:
    return Scores(np.full(plans, np.inf), np.zeros(plans), np.zeros(plans))


def scored_plans(task: Task, plans: Mask) -> Plans:
    return plans_of(plans, task.candidates.cost, score(task, plans).uncovered)


@Compiled
def _score_rows(
    scorer: Scorer, empty: Memory, plans: Mask, scores: Scores, per_village: Floats, halt: Mask
) -> None:
    for row in range(len(plans)):
        if halt[0]:
            return
        _change_to(scorer, empty, plans[row])
        scores.uncovered[row] = uncovered(scorer)
        if len(per_village):
            scores.mean_walk[row], scores.worst_share[row] = service(scorer, per_village)


@kernel
def _change_to(scorer: Scorer, empty: Memory, plan: Mask) -> None:
    """Make this the scorer's plan, from its current one or from cold, whichever is closer."""
    is_open, changes, centres = scorer.forest.is_open, 0, 0
    for site in range(len(plan)):
        changes += plan[site] != is_open[site]
        centres += plan[site]
    if changes > centres:
        copy_memory(empty, scorer.forest.memory)
    for site in range(len(plan)):
        if plan[site] != is_open[site]:
            toggle(scorer, site)


@functools.cache
def load_scoring() -> None:
    """Compile the kernel, so that no time limit has to wait for it."""
    score(smallest_task(), np.ones((1, 1), np.bool_))
