"""Where people go under the current plan, as a forest over the network's nodes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.network import Network, Nodes
from reliefplan.model.values import Floats, Mask

CLOSED = -np.inf
"""The level of a closed site, which makes it worth nothing to anyone."""

Memory = NDArray[np.uint64]


class Forest(NamedTuple):
    """Arrays by node. All are views of `memory`, so one copy saves or restores a plan."""

    memory: Memory
    level: Floats
    """A centre's share, or the worth of a village's best option, in reaches."""
    flow: Floats
    """People on the arc to the parent. To the ground: people at home, or unused capacity."""
    parent: Nodes
    first_child: Nodes
    next_sibling: Nodes
    is_open: Mask


def empty_forest(network: Network) -> Forest:
    """Return the forest of the plan with no centre: everyone stays home."""
    nodes = network.nowhere + 1
    widths = [8 * nodes, 8 * nodes, 4 * nodes, 4 * nodes, 4 * nodes, network.sites]
    memory = np.zeros(sum(widths) // 8 + 1, np.uint64)
    level, flow, parent, child, sibling, is_open, _padding = np.split(
        memory.view(np.uint8), np.cumsum(widths)
    )
    forest = Forest(
        memory,
        level.view(np.float64),
        flow.view(np.float64),
        parent.view(np.uint32),
        child.view(np.uint32),
        sibling.view(np.uint32),
        is_open.view(np.bool_),
    )
    villages = slice(network.sites, network.ground)
    forest.level[: network.sites] = CLOSED
    forest.parent[:] = forest.first_child[:] = forest.next_sibling[:] = network.nowhere
    forest.parent[villages] = network.ground
    forest.flow[villages] = network.size[villages]
    return forest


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
    if parent >= network.ground:
        return
    sibling = forest.first_child[parent]
    if sibling == node:
        forest.first_child[parent] = forest.next_sibling[node]
        return
    while forest.next_sibling[sibling] != node:
        sibling = forest.next_sibling[sibling]
    forest.next_sibling[sibling] = forest.next_sibling[node]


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
