"""How far one tree's levels can rise or fall together before its shape must change.

A rising tree draws people in, so its centres lead: they meet new villages, and it is the arc
above a centre that can run empty. A falling tree is the mirror image, with villages in the lead.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.forest import Forest, fold, level_of
from reliefplan.behaviour.network import Network, Nodes
from reliefplan.model.values import Floats

LEAST_SHARE = 1e-30
"""Keeps a centre's arrivals, capacity over share, finite."""

_ROUNDING = 1e-14
_MARGIN = 1e-9
"""Far more than rounding can lower a level."""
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
    """By node: its place, while it is in the tree."""
    height: Floats
    """By node: its level, with the sign that makes the tree's move a rise."""
    outside_height: Floats
    """By node: its height, or infinity while it is in the tree."""
    safe_height: Floats
    """By leading node: none of its arcs outside the forest is tight below this height."""
    lowest_height: Floats
    """One number: no node that a leading node can meet is lower, so long arcs need no look."""


def empty_tree(network: Network) -> MovingTree:
    nodes = network.nowhere + 1
    return MovingTree(
        member=np.zeros(nodes, np.uint32),
        above=np.zeros(nodes, np.uint32),
        people=np.zeros(nodes),
        shortfall=np.zeros(nodes),
        place=np.zeros(nodes, np.uint32),
        height=np.zeros(nodes),
        outside_height=np.zeros(nodes),
        safe_height=np.zeros(nodes),
        lowest_height=np.zeros(1),
    )


@kernel
def note_height(forest: Forest, tree: MovingTree, node: int, rising: bool) -> None:
    """Bring a node's height up to date, and count it as outside the tree."""
    level = forest.level[node]
    tree.height[node] = tree.outside_height[node] = level if rising else -level


@kernel
def start_moving(network: Network, forest: Forest, tree: MovingTree, rising: bool) -> None:
    """Prepare for moves in one direction. Heights then only rise, so safe heights stay true."""
    for node in range(len(tree.height)):
        note_height(forest, tree, node, rising)
        tree.safe_height[node] = -np.inf
    lowest = -1.0  # the height of a centre with a full share, when levels fall
    if rising:
        lowest = 1.0
        for village in range(network.sites, network.ground):
            lowest = min(lowest, level_of(forest, village))
        lowest = max(lowest - _MARGIN, 0.0)
    tree.lowest_height[0] = lowest


@kernel
def leads(network: Network, node: int, rising: bool) -> bool:
    return (node < network.sites) == rising


@kernel
def gather(network: Network, forest: Forest, tree: MovingTree, root: int) -> int:
    """List the root's tree, and return the number of its nodes."""
    count, node = 0, root
    while True:
        tree.member[count] = node
        tree.place[node], tree.outside_height[node] = count, np.inf
        tree.above[count] = tree.place[forest.parent[node]]
        tree.people[count] = forest.people[node]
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
) -> tuple[float, int, float]:
    """Return the step at which an arc out of the tree turns tight.

    Also return the arc's end in the tree, and the height that this end then has.
    """
    step, inside, inside_height = np.inf, network.nowhere, np.inf
    for place in range(count):
        node = tree.member[place]
        height = tree.height[node]
        if leads(network, node, rising):
            if tree.safe_height[node] - height < step:
                tight = _tight_height(network, forest, tree, node, rising)
                if tight - height < step:
                    step, inside, inside_height = tight - height, node, tight
            continue
        village = forest.first_folded[node]
        while village != network.nowhere:
            own = height + forest.offset[village]
            if tree.safe_height[village] - own < step:
                tight = _tight_height(network, forest, tree, village, rising)
                if tight - own < step:
                    step, inside, inside_height = tight - own, village, tight
            village = forest.next_sibling[village]
    return max(step, 0.0), inside, inside_height


@kernel
def _tight_height(
    network: Network, forest: Forest, tree: MovingTree, node: int, rising: bool
) -> float:
    """Return the height at which a leading node meets the outside, and renew its safe height.

    This loop is the solver's hottest, so it has no branch on what it finds.
    """
    # Arcs of the forest are tight already, so their ends are hidden during the scan.
    parent = forest.parent[node]
    own_height, parent_height = tree.height[node], tree.height[parent]
    tree.height[node] = tree.height[parent] = np.inf
    child = forest.first_child[node]
    while child != network.nowhere:
        tree.height[child], child = np.inf, forest.next_sibling[child]

    # The ground is met at a share of 1, or at a worth of 0.
    tight = safe = 1.0 if rising else 0.0
    lowest = tree.lowest_height[0]
    for arc in range(network.first_arc[node], network.first_arc[node + 1]):
        length, other = network.arc_length[arc], network.arc_end[arc]
        if length + lowest >= tight:
            break
        anchor, rise = forest.anchor[other], length - forest.offset[other]
        to_outside, to_any = rise + tree.outside_height[anchor], rise + tree.height[anchor]
        tight = to_outside if to_outside < tight else tight
        safe = to_any if to_any < safe else safe
    tree.safe_height[node] = safe

    tree.height[node], tree.height[parent] = own_height, parent_height
    child, sign = forest.first_child[node], 1.0 if rising else -1.0
    while child != network.nowhere:
        tree.height[child], child = sign * forest.level[child], forest.next_sibling[child]
    return tight


@kernel
def outsider_at(
    network: Network, forest: Forest, tree: MovingTree, node: int, tight: float, rising: bool
) -> int:
    """Return the node outside the tree, or the ground, that a leading node meets at a height."""
    if tight < (1.0 if rising else 0.0):
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            other = network.arc_end[arc]
            rise = network.arc_length[arc] - forest.offset[other]
            if rise + tree.outside_height[forest.anchor[other]] <= tight:
                return other
    return network.ground


@kernel
def weigh(network: Network, forest: Forest, tree: MovingTree, count: int, shift: float) -> None:
    """Find each subtree's shortfall if all levels moved by `shift`."""
    for place in range(count):
        node = tree.member[place]
        capacity = network.size[node] if node < network.sites else 0.0
        share = max(forest.level[node] + shift, LEAST_SHARE)
        tree.shortfall[place] = capacity / share - forest.people[node]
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
def move(
    network: Network, forest: Forest, tree: MovingTree, count: int, rising: bool, step: float
) -> None:
    """Move a weighed tree's levels, set its flows to match, and fold its leaves."""
    sign = 1.0 if rising else -1.0
    for place in range(count):
        node = tree.member[place]
        shortfall = tree.shortfall[place]
        forest.level[node] += sign * step
        forest.flow[node] = max(shortfall if node < network.sites else -shortfall, 0.0)
        note_height(forest, tree, node, rising)
        if place > 0 and (node >= network.sites) & (forest.first_child[node] == network.nowhere):
            fold(forest, node)
