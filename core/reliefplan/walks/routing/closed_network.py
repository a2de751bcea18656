"""What is left of a network once the closures have cut it."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routing.cuts import Cuts
from reliefplan.walks.routing.joining import Joined
from reliefplan.walks.routing.path_network import Network


class ClosedNetwork(NamedTuple):
    network: Network
    is_enclosed: Mask
    is_cut_off: Mask
    """Both are by place."""
    has_cut: Mask
    """By closure."""


def closed_network(joined: Joined, cuts: Cuts, places: Floats) -> ClosedNetwork:
    whole = _with_steps_round_closures(joined, places)
    is_cut, has_cut = cuts.of(whole)
    left, is_enclosed = whole.without(is_cut), cuts.enclose(places)
    return ClosedNetwork(left, is_enclosed, is_enclosed | _parted(whole, left, places), has_cut)


def _with_steps_round_closures(joined: Joined, places: Floats) -> Network:
    """Add the steps that stand in for blocked ones, unless they lead to another network."""
    network = joined.network
    if not (steps := joined.steps_round_closures):
        return network
    links = steps[0].links.plus(*(each.links for each in steps[1:]))
    of_place = network.edges.networks()[network.nodes_at(places)]
    links = links.only(network.networks_of_paths()[links.line] == of_place[links.origin])
    return network.plus(links, np.concatenate([each.bends for each in steps]))


def _parted(whole: Network, cut: Network, places: Floats) -> Mask:
    """Say which places are not in the main part of their network, which has the most path."""
    before, after = whole.edges.networks(), cut.edges.networks()
    nodes = whole.nodes_at(places)
    size = np.bincount(after, cut.path_km_by_node())
    np.add.at(size, after[nodes], 1e-6)  # where there is no path, the places decide
    main = np.zeros(before.max() + 1, np.int64)
    largest_last = np.argsort(size[after], kind="stable")
    main[before[largest_last]] = after[largest_last]
    return after[nodes] != main[before[nodes]]
