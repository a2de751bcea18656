"""The exact Wardrop equilibrium, kept up to date as centres open and close.

Invariant: no village has an option worth more than its level, every arc of the forest is worth
exactly that level, and a centre's flows sum to its capacity over its share. Only the centre that
is opening or closing breaks the last rule. Its tree's levels rise or fall, from one change of
shape to the next, until it keeps the rule too. Other trees are touched only when it meets them.

It cannot cycle. A step or a push brings that centre closer to its balance. Between two of those,
empty arcs are cut before new arcs enter, so each new arc adds a node to the tree for good.
"""

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.behaviour.forest import CLOSED, Forest, cut, is_grounded, level_of, rehang, unfold
from reliefplan.behaviour.moving_tree import (
    LEAST_SHARE,
    MovingTree,
    first_empty_arc,
    first_tight_arc,
    gather,
    leads,
    move,
    note_height,
    outsider_at,
    start_moving,
    weigh,
)
from reliefplan.behaviour.network import Network

_MOST_EVENTS_PER_NODE = 10_000


@large_kernel
def rebalance(network: Network, forest: Forest, tree: MovingTree, site: int) -> None:
    """Restore the equilibrium after a site has been marked open, or closed."""
    rising = forest.is_open[site]
    if rising:
        forest.level[site] = _share_that_draws_nobody(network, forest, site)
    elif is_grounded(network, forest, site):
        _push_to_ground(network, forest, tree, site, np.inf, rising)
    else:
        rehang(network, forest, site, network.nowhere)
    start_moving(network, forest, tree, rising)
    for _ in range(_MOST_EVENTS_PER_NODE * network.ground):
        if not rising and forest.first_child[site] == forest.first_folded[site] == network.nowhere:
            forest.level[site] = CLOSED
            return
        if _next_event(network, forest, tree, site, rising):
            return
    raise ArithmeticError("the equilibrium did not settle")


@kernel
def _share_that_draws_nobody(network: Network, forest: Forest, site: int) -> float:
    share = 1.0
    for arc in range(network.first_arc[site], network.first_arc[site + 1]):
        if network.arc_length[arc] >= share:
            break
        share = min(share, level_of(forest, network.arc_end[arc]) + network.arc_length[arc])
    return max(share, LEAST_SHARE)


@kernel
def _next_event(
    network: Network, forest: Forest, tree: MovingTree, site: int, rising: bool
) -> bool:
    """Move the site's tree until its shape changes. Return whether an opening is complete."""
    count = gather(network, forest, tree, site)
    step, inside, tight = first_tight_arc(network, forest, tree, count, rising)
    step, emptied = first_empty_arc(network, forest, tree, count, rising, step)
    outside = network.nowhere
    if emptied == network.nowhere:
        outside = outsider_at(network, forest, tree, inside, tight, rising)
    move(network, forest, tree, count, rising, step)
    if emptied == site:
        return True
    if emptied != network.nowhere:
        _drop_arc(network, forest, tree, emptied)
        return False
    village = outside if rising else inside
    unfold(network, forest, village)
    note_height(forest, tree, village, rising)
    if not is_grounded(network, forest, outside):
        rehang(network, forest, outside, inside)
        return False
    wanted = forest.flow[site] if rising else np.inf
    rehang(network, forest, inside, outside)
    return _push_to_ground(network, forest, tree, site, wanted, rising)


@kernel
def _push_to_ground(
    network: Network, forest: Forest, tree: MovingTree, site: int, wanted: float, rising: bool
) -> bool:
    """Shift people along the path from a site to the ground. Return whether all could move.

    If an arc runs empty first, it is cut and the site is again the root of a floating tree.
    """
    amount, blocked, node = wanted, network.nowhere, site
    while node != network.ground:
        if not leads(network, node, rising) and forest.flow[node] < amount:
            amount, blocked = forest.flow[node], node
        node = forest.parent[node]
    node = site
    while node != network.ground:
        forest.flow[node] += amount if leads(network, node, rising) else -amount
        node = forest.parent[node]
    if blocked == network.nowhere:
        return True
    _drop_arc(network, forest, tree, blocked)
    rehang(network, forest, site, network.nowhere)
    return False


@kernel
def _drop_arc(network: Network, forest: Forest, tree: MovingTree, node: int) -> None:
    # The arc is still tight, and from now on it counts towards the safe heights of its ends.
    tree.safe_height[node] = tree.safe_height[forest.parent[node]] = -np.inf
    cut(network, forest, node)


@kernel
def polish_flows(network: Network, forest: Forest, tree: MovingTree) -> None:
    """Recompute every flow, leaving each tree's rounding error where it moves a share least."""
    for site in range(network.sites):
        if forest.is_open[site] and forest.parent[site] == network.nowhere:
            count = gather(network, forest, tree, site)
            steadiest, most = site, 0.0
            for place in range(count):
                node = tree.member[place]
                if node < network.sites:
                    steadiness = network.size[node] / (forest.level[node] * forest.level[node])
                    if steadiness > most:
                        steadiest, most = node, steadiness
            rehang(network, forest, steadiest, network.nowhere)
    for root in range(network.ground):
        if forest.parent[root] >= network.ground and forest.level[root] != CLOSED:
            count = gather(network, forest, tree, root)
            weigh(network, forest, tree, count, 0.0)
            move(network, forest, tree, count, True, 0.0)
