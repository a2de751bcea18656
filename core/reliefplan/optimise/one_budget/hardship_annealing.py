"""One run of simulated annealing on hardship.

Few plans fit both the budget and the need to meet, and small moves do not join them up. So a run
may stray past either limit, at a price, and keeps the best plan that it meets within both.
"""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory
from reliefplan.behaviour.scorer import Scorer, toggle, uncovered
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.one_budget.kindest import Brief, Kindest, offer
from reliefplan.optimise.search.moves import Totals, propose, totals_after, totals_of

_PROPOSALS_AN_EVALUATION = 64


class Schedule(NamedTuple):
    """Heats and prices are in hardship squared."""

    first_heat: float
    last_heat: float
    worth_of_money: float
    """About what a unit of money gains when it is well spent."""
    price_of_excess: float
    """For each unit of money over the budget, on top of its worth."""
    price_of_shortfall: float
    """For each unit of need left beyond the brief."""
    evaluations: int
    seed: int


@Compiled
def anneal_hardship(
    brief: Brief,
    schedule: Schedule,
    candidates: Candidates,
    scorer: Scorer,
    saved: Memory,
    move: Indices,
    kindest: Kindest,
    halt: Mask,
) -> int:
    """Run from the scorer's plan; return the evaluations made. `saved` and `move` are scratch."""
    np.random.seed(schedule.seed)
    is_open = scorer.forest.is_open
    copy_memory(scorer.forest.memory, saved)
    totals = totals_of(candidates, is_open)
    energy = _energy(brief, schedule, candidates, scorer, totals, kindest)
    cooling = schedule.last_heat / schedule.first_heat
    for made in range(schedule.evaluations):
        if halt[0]:
            return made
        heat = schedule.first_heat * cooling ** (made / schedule.evaluations)
        for _ in range(_PROPOSALS_AN_EVALUATION):
            changes = propose(candidates, scorer, move)
            after = totals_after(candidates, is_open, totals, move, changes)
            allowed = -heat * math.log(1 - np.random.random())
            is_possible = changes > 0 and 0 < after.centres <= candidates.most_centres
            if not is_possible or after.capacity > candidates.most_capacity:
                continue
            # Most moves stray too far, which shows without scoring them.
            if _straying(brief, schedule, scorer, after) > 2 * allowed + _straying(
                brief, schedule, scorer, totals
            ):
                continue
            for change in range(changes):
                toggle(scorer, move[change])
            new_energy = _energy(brief, schedule, candidates, scorer, after, kindest)
            if new_energy <= energy + allowed:
                totals, energy = after, new_energy
                copy_memory(scorer.forest.memory, saved)
            else:
                copy_memory(saved, scorer.forest.memory)
            break
    return schedule.evaluations


@kernel
def _straying(brief: Brief, schedule: Schedule, scorer: Scorer, totals: Totals) -> float:
    excess = max(totals.cost - brief.budget, 0.0)
    shortfall = max(scorer.total_need - totals.useful - brief.most_uncovered, 0.0)
    return schedule.price_of_excess * excess + schedule.price_of_shortfall * shortfall


@kernel
def _energy(
    brief: Brief,
    schedule: Schedule,
    candidates: Candidates,
    scorer: Scorer,
    totals: Totals,
    kindest: Kindest,
) -> float:
    excess = max(totals.cost - brief.budget, 0.0)
    shortfall = max(uncovered(scorer) - brief.most_uncovered, 0.0)
    return (
        offer(brief, candidates, scorer, kindest)
        + (schedule.worth_of_money + schedule.price_of_excess) * excess
        + schedule.price_of_shortfall * shortfall
    )
