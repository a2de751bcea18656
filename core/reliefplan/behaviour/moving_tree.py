"""How far one tree's levels can rise or fall together before its shape must change.

A rising tree draws people in, so its centres lead: they meet new villages, and it is the arc
above a centre that can run empty. A falling tree is the mirror image, with villages in the lead.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.forest import Forest
from reliefplan.behaviour.network import Network, Nodes
from reliefplan.model.values import Floats

LEAST_SHARE = 1e-30
"""Keeps a centre's arrivals, capacity over share, finite."""

_ROUNDING = 1e-14
_MOST_NEWTON_STEPS = 100


class MovingTree(NamedTuple):
    """Scratch space. A place is an index into `member`."""

    member: Nodes
    """The tree's nodes, each followed at once by its whole subtree."""
    above: Nodes
    """By place: the place of the parent."""
    people: Floats
    """By place: who lives in the subtree."""
    shortfall: Floats
    """By place: the arrivals that the subtree's shares call for, less its people."""
    place: Nodes
    """By node: its place, or the network's `nowhere` if it is outside the tree."""
    margin: Floats
    """By node: its level can move this far before any arc outside the forest turns tight."""


def empty_tree(network: Network) -> MovingTree:
    nodes = network.nowhere + 1
    return MovingTree(
        member=np.zeros(nodes, np.uint32),
        above=np.zeros(nodes, np.uint32),
        people=np.zeros(nodes),
        shortfall=np.zeros(nodes),
        place=np.full(nodes, network.nowhere, np.uint32),
        margin=np.zeros(nodes),
    )


@kernel
def leads(network: Network, node: int, rising: bool) -> bool:
    return (node < network.sites) == rising


@kernel
def gather(network: Network, forest: Forest, tree: MovingTree, root: int) -> int:
    """List the root's tree, and return the number of its nodes."""
    count, node = 0, root
    while True:
        tree.member[count] = node
        tree.place[node] = count
        tree.above[count] = tree.place[forest.parent[node]]
        tree.people[count] = 0.0 if node < network.sites else network.size[node]
        count += 1
        if forest.first_child[node] != network.nowhere:
            node = forest.first_child[node]
            continue
        while node != root and forest.next_sibling[node] == network.nowhere:
            node = forest.parent[node]
        if node == root:
            break
        node = forest.next_sibling[node]
    for place in range(count - 1, 0, -1):
        tree.people[tree.above[place]] += tree.people[place]
    return count


@kernel
def first_tight_arc(
    network: Network, forest: Forest, tree: MovingTree, count: int, rising: bool
) -> tuple[float, int, int]:
    """Return the step at which an arc out of the tree turns tight, and the arc's two ends."""
    step, inside, outside = np.inf, network.nowhere, network.ground
    for place in range(count):
        node = tree.member[place]
        if leads(network, node, rising):
            to_ground = 1 - forest.level[node] if rising else forest.level[node]
            if to_ground < step:
                step, inside = to_ground, node
    for place in range(count):
        node = tree.member[place]
        if leads(network, node, rising) and tree.margin[node] < step:
            slack, neighbour = _closest_outsider(network, forest, tree, node, rising)
            if slack < step:
                step, inside, outside = slack, node, neighbour
    return max(step, 0.0), inside, outside


@kernel
def _closest_outsider(
    network: Network, forest: Forest, tree: MovingTree, node: int, rising: bool
) -> tuple[float, int]:
    """Return the least slack of a node's arcs out of the tree, and renew its margin."""
    sign = 1.0 if rising else -1.0
    own = sign * forest.level[node]
    # A village's level is at least 0 and a centre's at most 1, which ends the scan early.
    kindest = 0.0 if rising else -1.0
    least, least_inside, closest = np.inf, np.inf, network.nowhere
    for arc in range(network.first_arc[node], network.first_arc[node + 1]):
        length, other = network.arc_length[arc], network.arc_end[arc]
        if length + kindest >= least:
            break
        tight_at = length + sign * forest.level[other]
        if tight_at < least:
            if tree.place[other] == network.nowhere:
                least, closest = tight_at, other
            elif forest.parent[other] != node and forest.parent[node] != other:
                least_inside = min(least_inside, tight_at)
    tree.margin[node] = min(least, least_inside) - own
    return least - own, closest


@kernel
def weigh(network: Network, forest: Forest, tree: MovingTree, count: int, shift: float) -> None:
    """Find each subtree's shortfall if all levels moved by `shift`."""
    for place in range(count):
        node = tree.member[place]
        size = network.size[node]
        share = max(forest.level[node] + shift, LEAST_SHARE)
        tree.shortfall[place] = size / share if node < network.sites else -size
    for place in range(count - 1, 0, -1):
        tree.shortfall[tree.above[place]] += tree.shortfall[place]


@kernel
def first_empty_arc(
    network: Network, forest: Forest, tree: MovingTree, count: int, rising: bool, step: float
) -> tuple[float, int]:
    """Shorten a step to where an arc runs empty. Return it, and the node below that arc.

    The node is `nowhere` if the whole step is possible. The tree is left weighed for the step.
    """
    sign = 1.0 if rising else -1.0
    emptied = -1
    while True:
        weigh(network, forest, tree, count, sign * step)
        worst, worst_overshoot = -1, -np.inf
        for place in range(count):
            flow, people = sign * tree.shortfall[place], tree.people[place]
            runs_empty = (flow <= _ROUNDING * people) & leads(network, tree.member[place], rising)
            if runs_empty and -flow / people > worst_overshoot:
                worst, worst_overshoot = place, -flow / people
        if worst < 0 or worst == emptied:
            break
        start = 0.0 if rising else -step
        shorter = max(sign * _balancing_shift(network, forest, tree, count, worst, start), 0.0)
        if shorter >= step:
            emptied = worst if emptied < 0 else emptied
            break
        step, emptied = shorter, worst
    return step, network.nowhere if emptied < 0 else tree.member[emptied]


@kernel
def _balancing_shift(
    network: Network, forest: Forest, tree: MovingTree, count: int, top: int, shift: float
) -> float:
    """Return the shift of levels at which a subtree's centres draw exactly its own people.

    Newton's method on 1 / arrivals, which is concave and nearly straight, climbs to the root
    from the given shift below it and never overshoots.
    """
    end, people = top + 1, tree.people[top]
    while end < count and tree.above[end] >= top:
        end += 1
    for _ in range(_MOST_NEWTON_STEPS):
        arrivals = slope = 0.0
        for place in range(top, end):
            node = tree.member[place]
            if node < network.sites:
                crowding = 1 / max(forest.level[node] + shift, LEAST_SHARE)
                arrivals += network.size[node] * crowding
                slope += network.size[node] * crowding * crowding
        excess = arrivals / people - 1
        if excess <= 0:
            break
        shift += excess * arrivals / slope
        if excess < 1e-9:  # the error is now about its square
            break
    return shift


@kernel
def move(network: Network, forest: Forest, tree: MovingTree, count: int, shift: float) -> None:
    """Shift a weighed tree's levels, set its flows to match, and forget its places."""
    for place in range(count):
        node = tree.member[place]
        shortfall = tree.shortfall[place]
        forest.level[node] += shift
        forest.flow[node] = max(shortfall if node < network.sites else -shortfall, 0.0)
        tree.margin[node] -= abs(shift)
        tree.place[node] = network.nowhere
