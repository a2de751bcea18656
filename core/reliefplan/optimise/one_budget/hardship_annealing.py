"""One run of simulated annealing on hardship.

Few plans fit both the budget and the need to meet, and small moves do not join them up. So a run
may stray past either limit, at a price, and keeps the best plan that it meets within both.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory
from reliefplan.behaviour.scorer import Scorer, toggle, uncovered
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.one_budget.hardship_ranking import BestSoFar, Requirements, keep_if_best
from reliefplan.optimise.search.moves import (
    Totals,
    accepted_rise,
    heat_at,
    keeps_to_limits,
    propose_around,
    totals_after,
    totals_of,
)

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
    """For each unit of need left uncovered beyond what is allowed."""
    evaluations: int
    seed: int


@Compiled
def anneal_hardship(
    requirements: Requirements,
    schedule: Schedule,
    candidates: Candidates,
    scorer: Scorer,
    saved: Memory,
    move: Indices,
    best_so_far: BestSoFar,
    halt: Mask,
) -> int:
    """Run from the scorer's plan; return the evaluations made. `saved` and `move` are scratch."""
    np.random.seed(schedule.seed)
    is_open = scorer.forest.is_open
    copy_memory(scorer.forest.memory, saved)
    totals = totals_of(candidates, is_open)
    energy = _energy(requirements, schedule, candidates, scorer, totals, best_so_far)
    for made in range(schedule.evaluations):
        if halt[0]:
            return made
        heat = heat_at(schedule.first_heat, schedule.last_heat, made / schedule.evaluations)
        for _ in range(_PROPOSALS_AN_EVALUATION):
            site = int(np.random.random() * len(is_open))
            changes = propose_around(candidates, scorer, site, move)
            after = totals_after(candidates, is_open, totals, move, changes)
            allowed = accepted_rise(heat)
            if changes == 0 or not keeps_to_limits(candidates, after):
                continue
            # Most moves go too far past a limit, which their totals show without a solve.
            most_penalty = 2 * allowed + _least_penalty(requirements, schedule, scorer, totals)
            if _least_penalty(requirements, schedule, scorer, after) > most_penalty:
                continue
            for change in range(changes):
                toggle(scorer, move[change])
            new_energy = _energy(requirements, schedule, candidates, scorer, after, best_so_far)
            if new_energy <= energy + allowed:
                totals, energy = after, new_energy
                copy_memory(scorer.forest.memory, saved)
            else:
                copy_memory(saved, scorer.forest.memory)
            break
    return schedule.evaluations


@kernel
def _least_penalty(
    requirements: Requirements, schedule: Schedule, scorer: Scorer, totals: Totals
) -> float:
    excess = max(totals.cost - requirements.budget, 0.0)
    shortfall = max(scorer.total_need - totals.useful - requirements.most_uncovered, 0.0)
    return schedule.price_of_excess * excess + schedule.price_of_shortfall * shortfall


@kernel
def _energy(
    requirements: Requirements,
    schedule: Schedule,
    candidates: Candidates,
    scorer: Scorer,
    totals: Totals,
    best_so_far: BestSoFar,
) -> float:
    excess = max(totals.cost - requirements.budget, 0.0)
    shortfall = max(uncovered(scorer) - requirements.most_uncovered, 0.0)
    return (
        keep_if_best(requirements, candidates, scorer, best_so_far)
        + (schedule.worth_of_money + schedule.price_of_excess) * excess
        + schedule.price_of_shortfall * shortfall
    )
