"""Where people go under the current plan, as a forest over the network's nodes."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.network import Network, Nodes
from reliefplan.model.values import Floats, Mask

CLOSED = -np.inf
"""The level of a closed site, which makes it worth nothing to anyone."""

Memory = NDArray[np.uint64]


class Forest(NamedTuple):
    """Arrays by node. All are views of `memory`, so one copy saves or restores a plan.

    Most villages send everyone to one centre. Such a village is folded into its centre: it is
    left out of the centre's children, and its level follows from the centre's.
    """

    memory: Memory
    level: Floats
    """A centre's share, or the worth of a village's best option, in reaches."""
    flow: Floats
    """People on the arc to the parent. To the ground: people at home, or unused capacity."""
    offset: Floats
    """How far a folded village's level is below its anchor's. For other nodes it is 0."""
    people: Floats
    """A village's people, or those of the villages that are folded into a centre."""
    parent: Nodes
    anchor: Nodes
    """The centre that a village is folded into. Other nodes are their own anchor."""
    first_child: Nodes
    first_folded: Nodes
    next_sibling: Nodes
    is_open: Mask


def empty_forest(network: Network) -> Forest:
    """Return the forest of the plan with no centre: everyone stays home."""
    nodes, types = network.nowhere + 1, [np.float64] * 4 + [np.uint32] * 5 + [np.bool_]
    ends = np.cumsum([nodes * np.dtype(each).itemsize for each in types])
    memory = np.zeros(ends[-1] // 8 + 1, np.uint64)
    parts: list[Any] = np.split(memory.view(np.uint8), ends)
    forest = Forest(memory, *(part.view(each) for part, each in zip(parts, types, strict=False)))
    for links in forest.parent, forest.first_child, forest.first_folded, forest.next_sibling:
        links[:] = network.nowhere
    villages = slice(network.sites, network.ground)
    forest.anchor[:] = np.arange(nodes)
    forest.level[: network.sites] = CLOSED
    forest.parent[villages] = network.ground
    forest.flow[villages] = forest.people[villages] = network.size[villages]
    return forest._replace(is_open=forest.is_open[: network.sites])


@kernel
def copy_memory(source: Memory, target: Memory) -> None:
    for word in range(len(source)):
        target[word] = source[word]


@kernel
def link(network: Network, forest: Forest, root: int, parent: int, flow: float) -> None:
    """Hang a tree from a node of another tree, or from the ground."""
    forest.parent[root] = parent
    forest.flow[root] = flow
    if parent < network.ground:
        forest.next_sibling[root] = forest.first_child[parent]
        forest.first_child[parent] = root


@kernel
def cut(network: Network, forest: Forest, node: int) -> None:
    """Make a node the root of a tree of its own."""
    parent = forest.parent[node]
    forest.parent[node] = network.nowhere
    if parent < network.ground:
        _unlist(forest.first_child, forest.next_sibling, parent, node)


@kernel
def _unlist(first: Nodes, following: Nodes, owner: int, node: int) -> None:
    sibling = first[owner]
    if sibling == node:
        first[owner] = following[node]
        return
    while following[sibling] != node:
        sibling = following[sibling]
    following[sibling] = following[node]


@kernel
def level_of(forest: Forest, node: int) -> float:
    return forest.level[forest.anchor[node]] - forest.offset[node]


@kernel
def fold(forest: Forest, village: int) -> None:
    """Fold a village that has no children into its centre."""
    centre = forest.parent[village]
    _unlist(forest.first_child, forest.next_sibling, centre, village)
    forest.next_sibling[village], forest.first_folded[centre] = forest.first_folded[centre], village
    forest.anchor[village] = centre
    forest.offset[village] = forest.level[centre] - forest.level[village]
    forest.people[centre] += forest.people[village]


@kernel
def unfold(network: Network, forest: Forest, node: int) -> None:
    """Make a node a child of its parent again, if it is folded."""
    centre = forest.anchor[node]
    if centre != node:
        _unlist(forest.first_folded, forest.next_sibling, centre, node)
        link(network, forest, node, centre, forest.people[node])
        forest.level[node] = level_of(forest, node)
        forest.anchor[node], forest.offset[node] = node, 0.0
        is_last = forest.first_folded[centre] == network.nowhere
        forest.people[centre] = 0.0 if is_last else forest.people[centre] - forest.people[node]


@kernel
def rehang(network: Network, forest: Forest, node: int, parent: int) -> None:
    """Make a node the root of its floating tree, and hang it from `parent` with no flow."""
    flow = 0.0
    while node != network.nowhere:
        old_parent, old_flow = forest.parent[node], forest.flow[node]
        cut(network, forest, node)
        link(network, forest, node, parent, flow)
        parent, node, flow = node, old_parent, old_flow


@kernel
def is_grounded(network: Network, forest: Forest, node: int) -> bool:
    while node < network.ground:
        node = forest.parent[node]
    return node == network.ground
