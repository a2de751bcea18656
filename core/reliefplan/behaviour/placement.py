"""Where people go under one plan, as the model's values."""

from dataclasses import dataclass

import numpy as np

from reliefplan.behaviour import frank_wolfe
from reliefplan.behaviour.compiling import Compiled
from reliefplan.behaviour.equilibrium import polish_flows, rebalance
from reliefplan.behaviour.forest import Forest, empty_forest
from reliefplan.behaviour.frank_wolfe import FrankWolfe, iterate
from reliefplan.behaviour.moving_tree import MovingTree, empty_tree
from reliefplan.behaviour.nearest import reassign
from reliefplan.behaviour.network import Network, build_network
from reliefplan.behaviour.scorer import FRANK_WOLFE, NEAREST, model_of
from reliefplan.model import Area, Assumptions, Flows, Problem, Site, Solving, Village
from reliefplan.model.flows import in_blocks
from reliefplan.model.values import Floats, Indices, Mask, frozen
from reliefplan.walks import walks_of

# About a second's work for the interpreter, in pairs of a village and a centre.
_SMALL_PLAN = 8_000
_SMALL_FRANK_WOLFE = 1_000_000

_USUAL = Solving()


def place_people(problem: Problem, sites: Indices, solving: Solving = _USUAL) -> Flows:
    """Return where people go when the sites with these indices are open."""
    sites = np.unique(np.asarray(sites, np.int64))
    model = model_of(problem, solving)
    if model == FRANK_WOLFE:
        centre, village, people = _frank_wolfe_trips(problem, sites, solving)
    else:
        centre, village, people = _exact_trips(problem, sites, nearest=model == NEAREST)
    order = np.lexsort((centre, village))
    centre, village, people = centre[order], village[order], people[order]
    walks = walks_of(problem)
    site, km = sites[centre], np.empty(len(people))
    for block, table in in_blocks(walks, sites, len(problem.people)):
        trips = np.isin(site, block)
        km[trips] = table[village[trips], np.searchsorted(block, site[trips])]
    return Flows(problem, walks, sites, village, site, people, km)


def _exact_trips(
    problem: Problem, sites: Indices, *, nearest: bool
) -> tuple[Indices, Indices, Floats]:
    network = build_network(problem, sites)
    forest = empty_forest(network)
    is_small = len(sites) * len(problem.people) <= _SMALL_PLAN
    (_open_all.without_waiting if is_small else _open_all)(
        network, forest, empty_tree(network), nearest
    )
    node = np.flatnonzero((forest.parent < network.ground) & (forest.flow > 0))
    parent = forest.parent[node].astype(np.int64)
    centre, village = np.minimum(node, parent), np.maximum(node, parent)
    # What rounding leaves on an empty arc is no trip.
    real = forest.flow[node] > 1e-11 * np.minimum(network.size[centre], network.size[village])
    centre, village, people = centre[real], village[real], forest.flow[node][real]
    if not nearest:  # nor may rounding leave at home, or invent, a sliver of a village
        leaving = network.size[village]
        listed = np.bincount(village, people)[village]
        all_leave = (forest.parent[village] != network.ground) | (listed > leaving)
        people = np.where(all_leave, leaving * (people / listed), people)
    return centre, village - network.sites, people


@Compiled
def _open_all(network: Network, forest: Forest, tree: MovingTree, nearest: bool) -> None:
    for site in range(network.sites):
        forest.is_open[site] = nearest or network.size[site] > 0
        if nearest:
            reassign(network, forest, site)
        elif forest.is_open[site]:
            rebalance(network, forest, tree, site)
    if not nearest:
        polish_flows(network, forest, tree)


def _frank_wolfe_trips(
    problem: Problem, sites: Indices, solving: Solving
) -> tuple[Indices, Indices, Floats]:
    run = frank_wolfe.with_scratch(frank_wolfe.prepare(problem, sites, solving), flows=True)
    steps = _run_frank_wolfe(run)
    flows = run.weighted_flows[:-1] / ((steps + 1) * (steps + 2) / 2)
    centre, village = np.nonzero(flows)
    return centre, village, flows[centre, village]


def _run_frank_wolfe(run: FrankWolfe) -> int:
    is_small = run.rules.steps * run.weighted_flows.size <= _SMALL_FRANK_WOLFE
    is_open = np.ones(len(run.capacity), np.bool_)
    return (_iterate.without_waiting if is_small else _iterate)(run, is_open)


@Compiled
def _iterate(run: FrankWolfe, is_open: Mask) -> int:
    return iterate(run, is_open)


@dataclass(frozen=True, eq=False)
class FrankWolfeTrace:
    """Frank-Wolfe's state after each step. Objectives and bounds are in person-km."""

    objective: Floats
    upper_bound: Floats
    """The best objective so far."""
    lower_bound: Floats
    """The best minimum of a linearisation so far."""
    largest_change: Floats
    """The most people by which the step changed a flow."""
    uncovered: Floats


def frank_wolfe_trace(
    problem: Problem, sites: Indices, solving: Solving = _USUAL
) -> FrankWolfeTrace:
    """Run Frank-Wolfe on the plan with these sites, until one of its stopping rules holds."""
    run = frank_wolfe.prepare(problem, np.unique(np.asarray(sites, np.int64)), solving)
    run = frank_wolfe.with_scratch(run, trace=True)
    trace = run.trace[:, : _run_frank_wolfe(run)]
    supplied = problem.assumptions.need * trace[frank_wolfe.SUPPLIED]
    return FrankWolfeTrace(
        objective=frozen(trace[frank_wolfe.OBJECTIVE]),
        upper_bound=frozen(trace[frank_wolfe.UPPER_BOUND]),
        lower_bound=frozen(trace[frank_wolfe.LOWER_BOUND]),
        largest_change=frozen(trace[frank_wolfe.LARGEST_CHANGE]),
        uncovered=frozen(np.maximum(problem.total_need - supplied, 0)),
    )


def convex_objective(flows: Flows) -> float:
    """Return the function that an equilibrium minimises, in person-km."""
    assumptions = flows.problem.assumptions
    capacity = flows.problem.capacity / assumptions.need
    crowding = sum(
        frank_wolfe.crowding_loss(capacity[site], flows.arrivals[site]) for site in flows.open_sites
    )
    return float(flows.people @ flows.km + assumptions.reach_km * (crowding + flows.at_home.sum()))


def smallest_problem() -> Problem:
    """Return a problem with one village, on which running a kernel only compiles it."""
    village = Village("1", "", 1, 0, 0)
    return Problem(Area("", [village], [Site.in_village(village)]), Assumptions())


def warm_up() -> None:
    """Compile the kernels that place people, or load them from the cache."""
    problem, sites = smallest_problem(), np.arange(1)
    network = build_network(problem, sites)
    _open_all(network, empty_forest(network), empty_tree(network), False)
    run = frank_wolfe.with_scratch(frank_wolfe.prepare(problem, sites, _USUAL))
    _iterate(run, np.ones(1, np.bool_))
