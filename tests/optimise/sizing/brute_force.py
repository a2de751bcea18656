"""The sized plan's rules, by trying every set of sites."""

import itertools
import uuid
from dataclasses import replace

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.model import Area, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import sized_plan, stocks_for


def solve(problem, limits, budget=None, control=None, **solving):
    return sized_plan(problem, limits, budget, Solving(**solving), control or Control())


def with_sites(problem, **fields):
    """Return a new problem in which each named field of the sites has these values."""
    area = problem.area
    sites = [
        replace(site, **{name: values[j] for name, values in fields.items()})
        for j, site in enumerate(area.sites)
    ]
    return Problem(Area(area.name, area.villages, sites, area.distances_km), problem.assumptions)


def afresh(problem):
    """Return the problem under a new name, so that no answer to it is remembered."""
    return Problem(replace(problem.area, name=uuid.uuid4().hex), problem.assumptions)


def uncapped(problem):
    return with_sites(problem, capacity=[None] * len(problem.area.sites))


def walks(problem, sites):
    """Return the inhabited villages' walks to the nearest of these sites."""
    return problem.area.distances_km[problem.people > 0][:, list(sites)].min(axis=1)


def total(problem, sites):
    km = np.minimum(walks(problem, sites), problem.assumptions.reach_km)
    return problem.people[problem.people > 0] @ km


def sets_within(problem, limits):
    """Return every set of sites within the limits, with the usual 10 km where that applies."""
    index = problem.area.site_index
    allowed = [j for site, j in index.items() if site not in limits.exclude]
    required = {index[site] for site in limits.must_open}
    longest = np.inf if limits.max_walk_km is None else limits.max_walk_km
    if limits.max_centres is None and limits.max_walk_km is None:
        longest = np.where(walks(problem, allowed) <= 10, 10, np.inf)
    return [
        sites
        for count in range(1, (limits.max_centres or len(allowed)) + 1)
        for sites in itertools.combinations(allowed, count)
        if required <= set(sites) and (walks(problem, sites) <= longest).all()
    ]


def flows_of_sites(problem, limits, budget, sites):
    sites = np.array(sites)
    return place_people(problem.with_stocks(stocks_for(problem, limits, budget, sites)), sites)


def flows_of(problem, plan):
    stocks = dict(zip(plan.open, plan.stocks, strict=True))
    return place_people(problem.with_stocks(stocks), problem.area.site_indices(plan.open))
