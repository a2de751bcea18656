"""One way to open, close and score plans, whichever model places the people."""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour import frank_wolfe
from reliefplan.behaviour.compiling import kernel
from reliefplan.behaviour.equilibrium import rebalance
from reliefplan.behaviour.forest import Forest, empty_forest, level_of
from reliefplan.behaviour.frank_wolfe import FrankWolfe, iterate, supplied
from reliefplan.behaviour.moving_tree import MovingTree, empty_tree
from reliefplan.behaviour.nearest import reassign
from reliefplan.behaviour.network import Network, build_network
from reliefplan.model import Problem, Solving
from reliefplan.model.values import Floats, Indices, Mask

EQUILIBRIUM, NEAREST, FRANK_WOLFE = range(3)
_TIED = 1e-9


class Scorer(NamedTuple):
    """A current plan with its flows. Each thread needs its own."""

    model: int
    need: float
    total_need: float
    network: Network
    forest: Forest
    tree: MovingTree
    frank_wolfe: FrankWolfe


def model_of(problem: Problem, solving: Solving) -> int:
    if problem.assumptions.behaviour == "nearest":
        return NEAREST
    return EQUILIBRIUM if solving.solver == "exact" else FRANK_WOLFE


def build_scorer(problem: Problem, sites: Indices, solving: Solving) -> Scorer:
    """Return a scorer of plans over these sites, numbered from 0, with none of them open."""
    model, network = model_of(problem, solving), build_network(problem, sites)
    run = frank_wolfe.prepare(problem, sites if model == FRANK_WOLFE else sites[:0], solving)
    return Scorer(
        model,
        problem.assumptions.need,
        problem.total_need,
        network,
        empty_forest(network),
        empty_tree(network),
        frank_wolfe.with_scratch(run),
    )


def fresh_scorer(scorer: Scorer) -> Scorer:
    """Return a scorer with no site open, which shares only what never changes."""
    return scorer._replace(
        forest=empty_forest(scorer.network),
        tree=empty_tree(scorer.network),
        frank_wolfe=frank_wolfe.with_scratch(scorer.frank_wolfe),
    )


@kernel
def is_exact(scorer: Scorer) -> bool:
    """Return whether the scores obey the bounds that prune plans. Frank-Wolfe's do not."""
    return scorer.model != FRANK_WOLFE


@kernel
def toggle(scorer: Scorer, site: int) -> None:
    """Open a closed site, or close an open one, and let people respond."""
    network, forest = scorer.network, scorer.forest
    forest.is_open[site] = not forest.is_open[site]
    if scorer.model == NEAREST:
        reassign(network, forest, site)
    elif scorer.model == EQUILIBRIUM and network.size[site] > 0:
        rebalance(network, forest, scorer.tree, site)


@kernel
def uncovered(scorer: Scorer) -> float:
    """Return the units of need that the current plan leaves."""
    network, forest = scorer.network, scorer.forest
    rations = 0.0
    if scorer.model == FRANK_WOLFE:
        iterate(scorer.frank_wolfe, forest.is_open)
        rations = supplied(scorer.frank_wolfe, forest.is_open)
    elif scorer.model == NEAREST:
        for site in range(network.sites):
            rations += min(network.size[site], forest.flow[site])
    else:
        for site in range(network.sites):
            spare = forest.flow[site] * (forest.parent[site] == network.ground)
            rations += network.size[site] * forest.is_open[site] - spare
    return max(scorer.total_need - scorer.need * rations, 0.0)


@kernel
def shortage(scorer: Scorer, counted: Mask) -> tuple[float, float]:
    """Return the need unmet at home and at the counted centres, and all the unused supply.

    The model must be an exact one.
    """
    network, forest = scorer.network, scorer.forest
    elsewhere = unused = rations = 0.0
    for site in range(network.sites):
        if forest.is_open[site]:
            capacity, arrivals = network.size[site], _arrivals(scorer, site)
            rations += min(capacity, arrivals)
            unused += max(capacity - arrivals, 0.0)
            elsewhere += 0.0 if counted[site] else max(arrivals - capacity, 0.0)
    return scorer.total_need - scorer.need * (rations + elsewhere), scorer.need * unused


@kernel
def _arrivals(scorer: Scorer, site: int) -> float:
    network, forest = scorer.network, scorer.forest
    if scorer.model == NEAREST:
        return forest.flow[site]
    if forest.parent[site] == network.ground:
        return network.size[site] - forest.flow[site]
    return network.size[site] / forest.level[site]


@kernel
def squared_lack(scorer: Scorer, reach: float) -> float:
    """Return the sum over people of (1 − net ration)². The model must be an exact one.

    `reach` is in the network's unit of length.
    """
    network, forest, lack = scorer.network, scorer.forest, 0.0
    for village in range(network.sites, network.ground):
        people, centre = network.size[village], forest.parent[village]
        if scorer.model == EQUILIBRIUM:
            lack += people * (1 - level_of(forest, village)) ** 2
        elif centre == network.ground:
            lack += people
        else:
            share, going = (
                min(network.size[centre] / forest.flow[centre], 1.0),
                forest.flow[village],
            )
            net_ration = max(share - forest.level[village] / reach, 0.0)
            lack += going * (1 - net_ration) ** 2 + people - going
    return lack


@kernel
def _has_ties(scorer: Scorer) -> bool:
    """Return whether some village has a best option that is not in the forest."""
    network, forest, spare_options = scorer.network, scorer.forest, 0
    for site in range(network.sites):
        spare_options -= forest.parent[site] < network.ground
    for village in range(network.sites, network.ground):
        level = level_of(forest, village) - _TIED
        spare_options += int(level <= 0) - int(forest.parent[village] <= network.ground)
        for arc in range(network.first_arc[village], network.first_arc[village + 1]):
            if network.arc_length[arc] > 1 - level:
                break
            spare_options += forest.level[network.arc_end[arc]] - network.arc_length[arc] >= level
    return spare_options > 0


@kernel
def service(scorer: Scorer, rations: Floats) -> tuple[float, float]:
    """Return the mean walk of those who walk, and the lowest share that a village gets.

    That share is NaN if ties leave it open. `rations` is scratch space, by node. The model must
    be an exact one.
    """
    network, forest = scorer.network, scorer.forest
    walkers = walked = 0.0
    for node in range(network.ground):
        rations[node] = 0.0
    for node in range(network.ground):
        people, parent = forest.flow[node], forest.parent[node]
        if parent < network.ground and people > 0:
            site, village = min(node, parent), max(node, parent)
            if scorer.model == NEAREST:
                share, walk = (
                    min(network.size[site] / forest.flow[site], 1.0),
                    forest.level[village],
                )
            else:
                share, walk = forest.level[site], forest.level[site] - level_of(forest, village)
            rations[village] += people * share
            walkers, walked = walkers + people, walked + people * walk
    worst = 1.0
    for village in range(network.sites, network.ground):
        if network.size[village] > 0:
            worst = min(worst, rations[village] / network.size[village])
    if scorer.model == EQUILIBRIUM and _has_ties(scorer):
        worst = np.nan
    return walked / walkers if walkers > 0 else 0.0, worst
