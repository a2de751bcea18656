"""The Frank-Wolfe method as the thesis runs it.

Steps of 2 / (t + 2) make the flows a weighted mean: the start has weight 1 and step t's choices
have weight t + 1. So a step adds to one entry for each village, instead of scaling a matrix.
"""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.behaviour.network import Nodes
from reliefplan.model import Problem, Solving
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.walks import walks_of

USUAL_STEPS = 100
MOST_STEPS = 1_000_000

# The rows of a trace.
OBJECTIVE, UPPER_BOUND, LOWER_BOUND, LARGEST_CHANGE, SUPPLIED = range(5)

# A centre worth exactly 0 beats this, so home comes last on a tie.
_WORTH_OF_HOME = -1e-300
# Whole vectors of villages, so that the compiled loops have no slow remainder.
_VECTOR = 8


class Rules(NamedTuple):
    """When to stop. A tolerance of 0 is no rule."""

    steps: int
    flow_tolerance: float
    gap_tolerance: float


class FrankWolfe(NamedTuple):
    """The method's input and scratch space. Options are the sites, then home."""

    rules: Rules
    reach: float
    people: Floats
    capacity: Floats
    """In people."""
    km: Floats
    """A row for each site."""
    weighted_flows: Floats
    """A row for each option, or no rows if the flows are not needed."""
    trace: Floats
    """A column for each step, or none."""
    arrivals: Floats
    """By option, after the last step."""
    chosen: Floats
    """By option: the people who pick it in this step."""
    centres: Nodes
    """The open sites. The last is repeated to fill a group of four."""
    worth: Floats
    choice: Nodes


def stopping_rules(solving: Solving) -> Rules:
    flow, gap = solving.flow_tolerance or 0.0, solving.gap_tolerance or 0.0
    return Rules(solving.steps or (MOST_STEPS if flow or gap else USUAL_STEPS), flow, gap)


def prepare(problem: Problem, sites: Indices, solving: Solving) -> FrankWolfe:
    """Return the input for these sites, numbered from 0. Give it `with_scratch` to run it."""
    padding = -len(problem.people) % _VECTOR
    return FrankWolfe(
        stopping_rules(solving),
        problem.assumptions.reach_km,
        np.pad(problem.people, (0, padding)),
        problem.capacity[sites] / problem.assumptions.need,
        np.ascontiguousarray(np.pad(walks_of(problem).to_sites(sites).T, ((0, 0), (0, padding)))),
        weighted_flows=np.zeros((0, 0)),
        trace=np.zeros((0, 0)),
        arrivals=np.zeros(0),
        chosen=np.zeros(0),
        centres=np.zeros(0, np.uint32),
        worth=np.zeros(0),
        choice=np.zeros(0, np.uint32),
    )


def with_scratch(run: FrankWolfe, *, flows: bool = False, trace: bool = False) -> FrankWolfe:
    """Return a copy that shares the input and has its own scratch space."""
    options, villages = len(run.capacity) + 1, len(run.people)
    flows = flows or trace or run.rules.flow_tolerance > 0
    return run._replace(
        weighted_flows=np.zeros((options if flows else 0, villages)),
        trace=np.zeros((SUPPLIED + 1, run.rules.steps if trace else 0)),
        arrivals=np.zeros(options),
        chosen=np.zeros(options),
        centres=np.zeros(options + 2, np.uint32),
        worth=np.zeros(villages),
        choice=np.zeros(villages, np.uint32),
    )


@large_kernel
def iterate(run: FrankWolfe, is_open: Mask) -> int:
    """Run until a stopping rule holds, and return the number of steps made."""
    rules, tracing = run.rules, run.trace.shape[1] > 0
    travel, groups = _split_equally(run, is_open), _list_centres(run, is_open)
    upper, lower = np.inf, -np.inf
    objective = _objective(run, is_open, travel)
    for step in range(1, rules.steps + 1):
        _choose(run, groups)
        rate, gap_is_closed = 2 / (step + 2), False
        change = _add_choices(run, step) if len(run.weighted_flows) else np.inf
        bounding = tracing or rules.gap_tolerance > 0
        if bounding:
            chosen_travel, descent = _linearise(run, is_open, travel)
            upper, lower = min(upper, objective), max(lower, objective - descent)
            travel += rate * (chosen_travel - travel)
        for option in range(len(run.arrivals)):
            run.arrivals[option] += rate * (run.chosen[option] - run.arrivals[option])
        if bounding:
            objective = _objective(run, is_open, travel)
            upper = min(upper, objective)
            gap_is_closed = rules.gap_tolerance > 0 and upper - lower <= rules.gap_tolerance * lower
        if tracing:
            column = run.trace[:, step - 1]
            column[OBJECTIVE], column[UPPER_BOUND], column[LOWER_BOUND] = objective, upper, lower
            column[LARGEST_CHANGE], column[SUPPLIED] = change, supplied(run, is_open)
        if gap_is_closed or change < rules.flow_tolerance:
            return step
    return rules.steps


@kernel
def supplied(run: FrankWolfe, is_open: Mask) -> float:
    """Return the full rations handed out after the last step."""
    total = 0.0
    for site in range(len(is_open)):
        total += min(run.capacity[site], run.arrivals[site])
    return total


@kernel
def _split_equally(run: FrankWolfe, is_open: Mask) -> float:
    """Spread each village over home and the centres that it has a route to. Return the km."""
    home, travel, each = len(is_open), 0.0, run.worth
    for village in range(len(each)):
        each[village] = 1.0
    for site in range(home):
        if is_open[site]:
            for village in range(len(each)):
                each[village] += run.km[site, village] < np.inf
    for village in range(len(each)):
        each[village] = run.people[village] / each[village]
    for option in range(home + 1):
        arrivals = 0.0
        if option == home or is_open[option]:
            for village in range(len(each)):
                km = run.km[option, village] if option < home else 0.0
                people = each[village] if km < np.inf else 0.0
                arrivals, travel = arrivals + people, travel + (people * km if people else 0.0)
                if len(run.weighted_flows):
                    run.weighted_flows[option, village] = people
        run.arrivals[option] = arrivals
    return travel


@kernel
def _ration_km(run: FrankWolfe, site: int) -> float:
    """Return the walk that a centre's current share is worth."""
    capacity, arrivals = run.capacity[site], run.arrivals[site]
    if arrivals > capacity:
        return run.reach * (capacity / arrivals)
    return run.reach if capacity > 0 else 0.0


@kernel
def _list_centres(run: FrankWolfe, is_open: Mask) -> int:
    """Fill in the centres, and return the number of their groups."""
    count = 0
    for site in range(len(is_open)):
        if is_open[site]:
            run.centres[count] = site
            count += 1
    while count % 4:
        run.centres[count] = run.centres[count - 1]
        count += 1
    return count // 4


@kernel
def _choose(run: FrankWolfe, groups: int) -> None:
    """Find each village's best option. Four centres a pass save most loads and stores."""
    worth, choice, centres, km = run.worth, run.choice, run.centres, run.km
    for village in range(len(worth)):
        worth[village], choice[village] = _WORTH_OF_HOME, len(run.capacity)
    for first in range(0, 4 * groups, 4):
        a, b, c, d = centres[first], centres[first + 1], centres[first + 2], centres[first + 3]
        rations = _ration_km(run, a), _ration_km(run, b), _ration_km(run, c), _ration_km(run, d)
        walks = km[a], km[b], km[c], km[d]
        for village in range(len(worth)):
            best = worth[village], choice[village]
            best = _better(best, rations[0] - walks[0][village], a)
            best = _better(best, rations[1] - walks[1][village], b)
            best = _better(best, rations[2] - walks[2][village], c)
            worth[village], choice[village] = _better(best, rations[3] - walks[3][village], d)
    for option in range(len(run.chosen)):
        run.chosen[option] = 0.0
    for village in range(len(worth)):
        run.chosen[choice[village]] += run.people[village]


@kernel
def _better(best: tuple[float, int], worth: float, site: int) -> tuple[float, int]:
    return worth if worth > best[0] else best[0], site if worth > best[0] else best[1]


@kernel
def _add_choices(run: FrankWolfe, step: int) -> float:
    """Add a step's choices to the flows, and return the largest change of a flow."""
    weight_so_far, largest = step * (step + 1) / 2, 0.0
    for village in range(len(run.people)):
        people, option = run.people[village], run.choice[village]
        # The chosen flow gains what all the others lose, so it changes the most.
        largest = max(largest, people - run.weighted_flows[option, village] / weight_so_far)
        run.weighted_flows[option, village] += (step + 1) * people
    return largest * 2 / (step + 2)


@kernel
def _linearise(run: FrankWolfe, is_open: Mask, travel: float) -> tuple[float, float]:
    """Return the km that the step's choices walk, and how far the tangent falls towards them."""
    best_worth = chosen_rations = current_rations = 0.0
    for village in range(len(run.people)):
        best_worth += run.people[village] * max(run.worth[village], 0.0)
    for site in range(len(is_open)):
        chosen_rations += _ration_km(run, site) * run.chosen[site]
        current_rations += _ration_km(run, site) * run.arrivals[site]
    return chosen_rations - best_worth, best_worth - (current_rations - travel)


@kernel
def _objective(run: FrankWolfe, is_open: Mask, travel: float) -> float:
    unserved = run.arrivals[len(is_open)]
    for site in range(len(is_open)):
        unserved += crowding_loss(run.capacity[site], run.arrivals[site])
    return travel + run.reach * unserved


@kernel
def crowding_loss(capacity: float, arrivals: float) -> float:
    """Return a centre's term of the convex function, in people: 0 unless it is crowded."""
    if arrivals <= capacity:
        return 0.0
    if capacity == 0:
        return arrivals
    return arrivals - capacity - capacity * math.log(arrivals / capacity)
