"""The depth-first walk over plans that enumeration and branch and bound share.

Sites are decided largest first. A node has a lower plan, the sites opened so far, and an upper
plan, which also opens every undecided site. Opening a centre never lowers another's share, so for
each plan in between:

- the lower plan's centres hand out no more than they do now, and each further centre at most its
  useful capacity;
- the lower plan's centres are at least as crowded as in the upper plan, and at least as many
  people stay home. That need is the node's floor.

A node is dropped when these two bounds keep it out of every gap. The plans under an upper plan
that wastes nothing waste nothing either, so they are scored without a solve.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory
from reliefplan.behaviour.scorer import Scorer, shortage, toggle, uncovered
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.archive import Plans, count_up_to, improves_front, record
from reliefplan.optimise.bounds import Knapsack
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.exact.score_table import (
    MOST_SITES,
    ScoreTable,
    empty_table,
    look_up,
    store,
)

NO_WASTE = 1e-8
_KEY_OF_A_FLOOR = 1


class Gaps(NamedTuple):
    """Wanted: plans that cost at most `cost[i]` and leave less than `uncovered[i]`, for some i.

    Costs rise and uncovered need falls.
    """

    cost: Floats
    uncovered: Floats


class Path(NamedTuple):
    """The nodes from a subtree's top down, a row each. Each opens one site more than the last.

    A row stands for the plans under it that are still to be walked. Its own has been scored.
    """

    depth: Indices
    """The number of sites decided."""
    centres: Indices
    cost: Floats
    capacity: Floats
    uncovered: Floats
    floor: Floats
    first_gap: Indices
    """The gaps before this one are out of the node's reach."""
    is_open: Mask
    wastes_nothing: Mask
    floor_depth: Indices
    """The depth at which the floor was worked out."""
    key: Indices
    """The lower plan in the table of scores: a bit for each depth whose site is open."""
    has_lower: Mask
    """False if the lower plan was scored without a solve, so that its flows are not saved."""
    upper_row: Indices
    """The row with the latest upper plan that was solved on the way to this node."""
    lower: Memory
    upper: Memory


class Walk(NamedTuple):
    candidates: Candidates
    knapsack: Knapsack
    gaps: Gaps
    front: Plans
    """Plans that improve this front are recorded. If it is empty, every plan in a gap is."""
    most_cost: float
    prunes: bool
    halt: Mask
    scores: ScoreTable = empty_table(0)
    """Every score that is worked out goes in here."""
    reuses_scores: bool = False
    """A walk that reuses scores cannot hand rows over, since they may lack their flows."""


def empty_path(scorer: Scorer, rows: int) -> Path:
    words = len(scorer.forest.memory)
    return Path(
        depth=np.zeros(rows, np.int64),
        centres=np.zeros(rows, np.int64),
        cost=np.zeros(rows),
        capacity=np.zeros(rows),
        uncovered=np.zeros(rows),
        floor=np.zeros(rows),
        first_gap=np.zeros(rows, np.int64),
        is_open=np.zeros((rows, scorer.network.sites), np.bool_),
        wastes_nothing=np.zeros(rows, np.bool_),
        floor_depth=np.zeros(rows, np.int64),
        key=np.zeros(rows, np.int64),
        has_lower=np.ones(rows, np.bool_),
        upper_row=np.zeros(rows, np.int64),
        lower=np.zeros((rows, words), np.uint64),
        upper=np.zeros((rows, words), np.uint64),
    )


@Compiled
def walk_path(
    walk: Walk, scorer: Scorer, path: Path, top: int, row: int, finds: Plans, allowance: int
) -> tuple[int, int]:
    """Walk on from a row until the top row is done, or the evaluations or the finds run out.

    Return the row reached and the evaluations made.
    """
    found = evaluations = 0
    while row >= top and evaluations < allowance and found < len(finds.cost) and not walk.halt[0]:
        if not _is_promising(walk, scorer, path, row):
            row -= 1
        elif _open_next(walk, scorer, path, row):
            row, evaluations = row + 1, evaluations + 1
            cost, left = path.cost[row], path.uncovered[row]
            if _is_wanted(walk, cost, left, path.centres[row]):
                record(finds, found, cost, left, path.is_open[row])
                found += 1
    return row, evaluations


@kernel
def _is_promising(walk: Walk, scorer: Scorer, path: Path, row: int) -> bool:
    """Return whether opening more sites might lead into a gap. It tries the cheap test first."""
    depth, order = path.depth[row], walk.knapsack.order
    if depth == len(order) or path.centres[row] >= walk.candidates.most_centres:
        return False
    if not walk.prunes:
        return True
    if not _reaches_gap(walk, path, row):
        return False
    if path.floor_depth[row] == depth or path.wastes_nothing[row]:
        return True
    _raise_floor(walk, scorer, path, row)
    return _reaches_gap(walk, path, row)


@kernel
def _raise_floor(walk: Walk, scorer: Scorer, path: Path, row: int) -> None:
    """Bring a node's floor up to date with the sites that it has passed over."""
    path.floor_depth[row] = path.depth[row]
    key = _key_with_last_site(path, row) | _KEY_OF_A_FLOOR
    floor = look_up(walk.scores, key) if walk.reuses_scores else np.nan
    if np.isnan(floor):
        _solve_upper(walk, scorer, path, row)
        path.floor[row], waste = shortage(scorer, path.is_open[row])
        path.wastes_nothing[row] = waste <= NO_WASTE
        store(walk.scores, key, -np.inf if path.wastes_nothing[row] else path.floor[row])
    elif floor == -np.inf:  # with no waste, the bound from capacities is never below the floor
        path.wastes_nothing[row] = True
    else:
        path.floor[row] = floor


@kernel
def _solve_upper(walk: Walk, scorer: Scorer, path: Path, row: int) -> None:
    """Put a node's upper plan in the scorer, and save those of its ancestors on the way."""
    source, depth = path.upper_row[row], 0
    copy_memory(path.upper[source], scorer.forest.memory)
    for ancestor in range(source, row + 1):
        has_closed = False
        # An ancestor's last site is the one that its child has opened.
        while depth < path.depth[ancestor] - (ancestor < row):
            site, depth = walk.knapsack.order[depth], depth + 1
            if scorer.forest.is_open[site] and not path.is_open[row, site]:
                toggle(scorer, site)
                has_closed = True
        if has_closed:
            copy_memory(scorer.forest.memory, path.upper[ancestor])
            source = ancestor
        path.upper_row[ancestor] = source


@kernel
def _key_with_last_site(path: Path, row: int) -> int:
    """Return the key of a node's lower plan together with the site that was decided last."""
    return path.key[row] | 1 << min(path.depth[row], MOST_SITES)


@kernel
def _reaches_gap(walk: Walk, path: Path, row: int) -> bool:
    """Move a node's first gap on to one that its bounds reach. Return whether there is one."""
    knapsack, gaps, depth = walk.knapsack, walk.gaps, path.depth[row]
    last = min(depth + walk.candidates.most_centres - path.centres[row], len(knapsack.order))
    most_supply = min(
        knapsack.largest_supply[last] - knapsack.largest_supply[depth],
        walk.candidates.most_capacity - path.capacity[row],
    )
    least = max(path.floor[row], path.uncovered[row] - most_supply)
    entry, end = knapsack.first_entry[depth], knapsack.first_entry[depth + 1]
    gap = path.first_gap[row]
    # Later gaps need more supply, so the price of this one rules out all that allow less.
    while gap < len(gaps.cost) and least < gaps.uncovered[gap]:
        entry = count_up_to(knapsack.supply, entry, end, path.uncovered[row] - gaps.uncovered[gap])
        if entry == end:
            return False
        price = path.cost[row] + knapsack.cost[entry]
        if price <= gaps.cost[gap]:
            path.first_gap[row] = gap
            return True
        gap = count_up_to(gaps.cost, gap + 1, len(gaps.cost), np.nextafter(price, -1.0))
    return False


@kernel
def _open_next(walk: Walk, scorer: Scorer, path: Path, row: int) -> bool:
    """Pass over a node's next site. If opening it is worth a try, score that in the next row."""
    site, child = walk.knapsack.order[path.depth[row]], row + 1
    path.depth[row] += 1
    path.depth[child], path.centres[child] = path.depth[row], path.centres[row] + 1
    path.cost[child] = path.cost[row] + walk.candidates.cost[site]
    path.capacity[child] = path.capacity[row] + walk.candidates.capacity[site]
    path.uncovered[child] = path.uncovered[row] - walk.candidates.useful[site]
    path.floor[child], path.first_gap[child] = path.floor[row], path.first_gap[row]
    path.upper_row[child], path.floor_depth[child] = path.upper_row[row], path.depth[row]
    path.wastes_nothing[child] = path.wastes_nothing[row]
    if path.capacity[child] > walk.candidates.most_capacity or path.cost[child] > walk.most_cost:
        return False
    if walk.prunes and not _reaches_gap(walk, path, child):
        return False
    for each in range(scorer.network.sites):
        path.is_open[child, each] = path.is_open[row, each] | (each == site)
    path.key[child], path.has_lower[child] = _key_with_last_site(path, row), False
    if not path.wastes_nothing[child]:
        left = look_up(walk.scores, path.key[child]) if walk.reuses_scores else np.nan
        if np.isnan(left):
            _solve_lower(walk, scorer, path, child)
            left = uncovered(scorer)
            store(walk.scores, path.key[child], left)
        path.uncovered[child] = left
    return True


@kernel
def _solve_lower(walk: Walk, scorer: Scorer, path: Path, row: int) -> None:
    """Put a node's lower plan in the scorer, and save those of its ancestors on the way."""
    source = row
    while not path.has_lower[source]:
        source -= 1
    copy_memory(path.lower[source], scorer.forest.memory)
    for parent in range(source, row):
        toggle(scorer, walk.knapsack.order[path.depth[parent] - 1])
        copy_memory(scorer.forest.memory, path.lower[parent + 1])
        path.has_lower[parent + 1] = True


@kernel
def _is_wanted(walk: Walk, cost: float, left: float, centres: int) -> bool:
    if len(walk.front.cost):
        return improves_front(walk.front, cost, left, centres)
    gap = count_up_to(walk.gaps.cost, 0, len(walk.gaps.cost), np.nextafter(cost, -1.0))
    return gap < len(walk.gaps.cost) and left < walk.gaps.uncovered[gap]
