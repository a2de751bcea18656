"""One run of simulated annealing along a stretch of the front.

A plan's energy is its height above the line through the best plans known. All of those have
energy 0, so a run roams over its window of costs and is drawn to where they are weakest.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory
from reliefplan.behaviour.scorer import NEAREST, Scorer, is_exact, toggle, uncovered
from reliefplan.model import TOLERANCE
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.archive import Plans, count_up_to, improves_front, record
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.search.moves import (
    Totals,
    accepted_rise,
    heat_at,
    keeps_to_limits,
    propose_around,
    totals_after,
    totals_of,
)

_PROPOSALS_AN_EVALUATION = 32
_WORTH_OF_WASTE = 20.0


class Run(NamedTuple):
    start: Mask
    """The sites to open or close before the run."""
    spots: Indices
    """The sites around which moves are made."""
    least_cost: float
    most_cost: float
    first_heat: float
    """In units of need."""
    last_heat: float
    evaluations: int
    seed: int
    usual_size: float = np.inf
    """Moves of larger sites are tried less often, in proportion: they are slow, and mostly fail."""


@Compiled
def anneal(
    run: Run,
    candidates: Candidates,
    front: Plans,
    scorer: Scorer,
    saved: Memory,
    move: Indices,
    finds: Plans,
    halt: Mask,
) -> int:
    """Return the evaluations made, and leave the scorer at the last plan.

    Each row of `finds` stands for a slice of the window of costs, and keeps the plan there that
    improves the front most. `saved` and `move` are scratch space.
    """
    np.random.seed(run.seed)  # numba keeps a generator for each thread
    is_open = scorer.forest.is_open
    for site in range(len(is_open)):
        if run.start[site] and not halt[0]:
            toggle(scorer, site)
    copy_memory(scorer.forest.memory, saved)
    totals = totals_of(candidates, is_open)
    energy = uncovered(scorer) - _height_of_front(front, totals.cost)
    for made in range(run.evaluations):
        if halt[0]:
            return made
        heat = heat_at(run.first_heat, run.last_heat, made / run.evaluations)
        for _ in range(_PROPOSALS_AN_EVALUATION):
            site = run.spots[int(np.random.random() * len(run.spots))]
            changes = propose_around(candidates, scorer, site, move)
            after = totals_after(candidates, is_open, totals, move, changes)
            if changes == 0 or not _is_allowed(run, candidates, totals, after):
                continue
            if np.random.random() * _size_less_waste(scorer, move, changes) > run.usual_size:
                continue
            line = _height_of_front(front, after.cost)
            most_left = line + energy + accepted_rise(heat) + TOLERANCE
            if scorer.total_need - after.useful > most_left:
                continue
            left = _make_move(candidates, scorer, move, changes, most_left)
            if left < np.inf and improves_front(front, after.cost, left, after.centres):
                _record_if_best(
                    run, front, finds, totals_of(candidates, is_open).cost, left, is_open
                )
            if left <= most_left:
                totals, energy = totals_of(candidates, is_open), left - line
                copy_memory(scorer.forest.memory, saved)
            else:
                copy_memory(saved, scorer.forest.memory)
            break
    return run.evaluations


@kernel
def _height_of_front(front: Plans, cost: float) -> float:
    """Return the uncovered need at this cost on the line through the front's plans."""
    after = count_up_to(front.cost, 0, len(front.cost), cost)
    if after == 0 or after == len(front.cost):
        return front.uncovered[max(after - 1, 0)]
    along = (cost - front.cost[after - 1]) / (front.cost[after] - front.cost[after - 1])
    return front.uncovered[after - 1] * (1 - along) + front.uncovered[after] * along


@kernel
def _size_less_waste(scorer: Scorer, move: Indices, changes: int) -> float:
    """Return the capacity of a move's largest site, less a multiple of the waste that it closes."""
    largest = unused = 0.0
    for change in range(changes):
        site = move[change]
        largest, unused = max(largest, scorer.network.size[site]), unused + unused_at(scorer, site)
    return scorer.need * (largest - _WORTH_OF_WASTE * unused)


@kernel
def unused_at(scorer: Scorer, site: int) -> float:
    """Return the rations that are left over at a site."""
    network, forest = scorer.network, scorer.forest
    if not forest.is_open[site]:
        return 0.0
    if scorer.model == NEAREST:
        return max(network.size[site] - forest.flow[site], 0.0)
    return forest.flow[site] if forest.parent[site] == network.ground else 0.0


@kernel
def _is_allowed(run: Run, candidates: Candidates, before: Totals, after: Totals) -> bool:
    """A run that starts below its window may climb into it."""
    is_in_window = min(run.least_cost, before.cost) <= after.cost <= run.most_cost
    return is_in_window and keeps_to_limits(candidates, after)


@kernel
def _make_move(
    candidates: Candidates, scorer: Scorer, move: Indices, changes: int, most_left: float
) -> float:
    """Return the need left after a move, or infinity as soon as that must exceed `most_left`."""
    is_open, to_come, closings = scorer.forest.is_open, 0.0, 0
    for change in range(changes):  # closings first, since only openings can be bounded
        site = move[change]
        if is_open[site]:
            move[change], move[closings] = move[closings], site
            closings += 1
        else:
            to_come += candidates.useful[site]
    for change in range(changes):
        site = move[change]
        if change >= closings:
            if change > 0 and is_exact(scorer) and uncovered(scorer) - to_come > most_left:
                return np.inf
            to_come -= candidates.useful[site]
        toggle(scorer, site)
    return uncovered(scorer)


@kernel
def _record_if_best(
    run: Run, front: Plans, finds: Plans, cost: float, left: float, is_open: Mask
) -> None:
    along = (cost - run.least_cost) / (run.most_cost - run.least_cost)
    row = min(max(int(along * len(finds.cost)), 0), len(finds.cost) - 1)
    rival = finds.cost[row]
    if rival == np.inf or left - _height_of_front(front, cost) < finds.uncovered[
        row
    ] - _height_of_front(front, rival):
        record(finds, row, cost, left, is_open)
