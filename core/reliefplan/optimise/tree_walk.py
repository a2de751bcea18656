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
from reliefplan.optimise.archive import Plans, count_up_to, is_news, record
from reliefplan.optimise.bounds import Knapsack
from reliefplan.optimise.choices import Choices

_NO_WASTE = 1e-8


class Gaps(NamedTuple):
    """Wanted: plans that cost at most `cost[i]` and leave less than `uncovered[i]`, for some i.

    Costs rise and uncovered need falls.
    """

    cost: Floats
    uncovered: Floats


class Nodes(NamedTuple):
    """Subtrees that are yet to be walked. Their lower plans have been scored already."""

    depth: Indices
    is_open: Mask
    cost: Floats
    uncovered: Floats
    floor: Floats


class Path(NamedTuple):
    """Scratch space: a row for each node from the subtree's top down, one more centre each."""

    depth: Indices
    """The number of sites decided."""
    cost: Floats
    capacity: Floats
    uncovered: Floats
    floor: Floats
    first_gap: Indices
    """The gaps before this one are out of the node's reach."""
    lower: Memory
    upper: Memory
    upper_row: Indices
    """A node uses its parent's upper plan until it closes a site."""
    upper_depth: Indices
    """The upper plan has yet to close the sites that were passed over from this depth on."""
    wastes_nothing: Mask
    is_open: Mask
    """By site: the lower plan of the last row."""
    empty: Memory


class Walk(NamedTuple):
    choices: Choices
    knapsack: Knapsack
    gaps: Gaps
    front: Plans
    """What is news to this front is recorded. If it is empty, every plan in a gap is."""
    most_cost: float
    prunes: bool
    halt: Mask


def empty_path(scorer: Scorer, rows: int) -> Path:
    memory = scorer.forest.memory
    return Path(
        depth=np.zeros(rows, np.int64),
        cost=np.zeros(rows),
        capacity=np.zeros(rows),
        uncovered=np.zeros(rows),
        floor=np.zeros(rows),
        first_gap=np.zeros(rows, np.int64),
        lower=np.zeros((rows, len(memory)), np.uint64),
        upper=np.zeros((rows, len(memory)), np.uint64),
        upper_row=np.zeros(rows, np.int64),
        upper_depth=np.zeros(rows, np.int64),
        wastes_nothing=np.zeros(rows, np.bool_),
        is_open=np.zeros(scorer.network.sites, np.bool_),
        empty=memory.copy(),
    )


@Compiled
def walk_subtrees(
    walk: Walk, scorer: Scorer, path: Path, nodes: Nodes, finds: Plans, most_evaluations: int
) -> tuple[int, int, int]:
    """Walk the subtrees in turn, until the evaluations or the rows for finds run out.

    Return the subtrees begun, the rows of the path left unfinished and the evaluations.
    """
    found = evaluations = 0
    order = walk.knapsack.order
    for node in range(len(nodes.depth)):
        top_centres, row = _enter(walk, scorer, path, nodes, node), 0
        while row >= 0:
            if evaluations >= most_evaluations or found == len(finds.cost) or walk.halt[0]:
                return node + 1, row + 1, evaluations
            centres = top_centres + row
            if not _is_promising(walk, scorer, path, row, centres):
                row -= 1
                if row >= 0:
                    path.is_open[order[path.depth[row] - 1]] = False
            elif _open_next(walk, scorer, path, row, centres):
                row, evaluations = row + 1, evaluations + 1
                cost, left = path.cost[row], path.uncovered[row]
                if _is_wanted(walk, cost, left, centres + 1):
                    record(finds, found, cost, left, path.is_open)
                    found += 1
    return len(nodes.depth), 0, evaluations


@kernel
def _enter(walk: Walk, scorer: Scorer, path: Path, nodes: Nodes, node: int) -> int:
    """Solve a subtree's top from cold into the first row, and return its number of centres."""
    order, memory = walk.knapsack.order, scorer.forest.memory
    centres, capacity = 0, 0.0
    copy_memory(path.empty, memory)
    for site in range(len(path.is_open)):
        path.is_open[site] = nodes.is_open[node, site]
        if path.is_open[site]:
            toggle(scorer, site)
            centres, capacity = centres + 1, capacity + walk.choices.capacity[site]
    copy_memory(memory, path.lower[0])
    path.depth[0] = path.upper_depth[0] = nodes.depth[node]
    path.cost[0], path.capacity[0] = nodes.cost[node], capacity
    path.uncovered[0], path.floor[0] = nodes.uncovered[node], nodes.floor[node]
    path.first_gap[0], path.upper_row[0], path.wastes_nothing[0] = 0, 0, False
    if walk.prunes:
        for depth in range(nodes.depth[node], len(order)):
            toggle(scorer, order[depth])
        _keep_upper(walk, scorer, path, 0)
    return centres


@kernel
def _is_promising(walk: Walk, scorer: Scorer, path: Path, row: int, centres: int) -> bool:
    """Return whether opening more sites might lead into a gap. It tries the cheap test first."""
    depth = path.depth[row]
    if depth == len(walk.knapsack.order) or centres >= walk.choices.most_centres:
        return False
    if not walk.prunes:
        return True
    if not _reaches_gap(walk, path, row, centres):
        return False
    if path.upper_depth[row] == depth or path.wastes_nothing[row]:
        return True
    copy_memory(path.upper[path.upper_row[row]], scorer.forest.memory)
    for passed in range(path.upper_depth[row], depth):
        toggle(scorer, walk.knapsack.order[passed])
    _keep_upper(walk, scorer, path, row)
    return path.floor[row] < walk.gaps.uncovered[path.first_gap[row]]


@kernel
def _keep_upper(walk: Walk, scorer: Scorer, path: Path, row: int) -> None:
    copy_memory(scorer.forest.memory, path.upper[row])
    path.upper_row[row], path.upper_depth[row] = row, path.depth[row]
    path.floor[row], waste = shortage(scorer, path.is_open)
    path.wastes_nothing[row] = waste <= _NO_WASTE


@kernel
def _reaches_gap(walk: Walk, path: Path, row: int, centres: int) -> bool:
    """Move a node's first gap on to one that its bounds reach. Return whether there is one."""
    knapsack, gaps, depth = walk.knapsack, walk.gaps, path.depth[row]
    last = min(depth + walk.choices.most_centres - centres, len(knapsack.order))
    most_supply = min(
        knapsack.largest_supply[last] - knapsack.largest_supply[depth],
        walk.choices.most_capacity - path.capacity[row],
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
        gap = count_up_to(gaps.cost, gap + 1, len(gaps.cost), np.nextafter(price, 0.0))
    return False


@kernel
def _open_next(walk: Walk, scorer: Scorer, path: Path, row: int, centres: int) -> bool:
    """Pass over a node's next site. If opening it is worth a try, score that in the next row."""
    site, child = walk.knapsack.order[path.depth[row]], row + 1
    path.depth[row] += 1
    path.depth[child] = path.upper_depth[child] = path.depth[row]
    path.cost[child] = path.cost[row] + walk.choices.cost[site]
    path.capacity[child] = path.capacity[row] + walk.choices.capacity[site]
    path.uncovered[child] = path.uncovered[row] - walk.choices.useful[site]
    path.floor[child], path.first_gap[child] = path.floor[row], path.first_gap[row]
    path.upper_row[child] = path.upper_row[row]
    path.wastes_nothing[child] = path.wastes_nothing[row]
    if path.capacity[child] > walk.choices.most_capacity or path.cost[child] > walk.most_cost:
        return False
    if walk.prunes and not _reaches_gap(walk, path, child, centres + 1):
        return False
    path.is_open[site] = True
    if not path.wastes_nothing[child]:
        copy_memory(path.lower[row], scorer.forest.memory)
        toggle(scorer, site)
        copy_memory(scorer.forest.memory, path.lower[child])
        path.uncovered[child] = uncovered(scorer)
    return True


@kernel
def _is_wanted(walk: Walk, cost: float, left: float, centres: int) -> bool:
    if len(walk.front.cost):
        return is_news(walk.front, cost, left, centres)
    gap = count_up_to(walk.gaps.cost, 0, len(walk.gaps.cost), np.nextafter(cost, -1.0))
    return gap < len(walk.gaps.cost) and left < walk.gaps.uncovered[gap]
