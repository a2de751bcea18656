"""The equilibrium as a convex programme, for CVXPY."""

import cvxpy as cp
import numpy as np

from reliefplan.model import Problem
from reliefplan.model.values import Indices
from reliefplan.walks import walks_of


def convex_programme(problem: Problem, sites: Indices) -> tuple[cp.Problem, float]:
    """Return the programme over the pairs within reach, and the person-km in a unit of it."""
    reach, scale = problem.assumptions.reach_km, max(problem.people.mean(), 1)
    sites = sites[problem.capacity[sites] > 0]
    km, people = walks_of(problem).to_sites(sites), problem.people / scale
    capacity = problem.capacity[sites] / problem.assumptions.need / scale
    village, centre = np.nonzero((km < reach) & (people[:, None] > 0))
    at_home = cp.Variable(len(people), nonneg=True)
    if not len(village):
        return cp.Problem(cp.Minimize(cp.sum(at_home)), [at_home == people]), reach * scale

    trips = cp.Variable(len(village), nonneg=True)
    # A centre's term is least at its capacity, so this is the larger of that and its arrivals.
    load = cp.Variable(len(sites))
    objective = (km[village, centre] / reach) @ trips + cp.sum(cp.kl_div(capacity, load))
    constraints = [
        (village == np.arange(len(people))[:, None]) @ trips + at_home == people,
        (centre == np.arange(len(sites))[:, None]) @ trips <= load,
    ]
    return cp.Problem(cp.Minimize(objective + cp.sum(at_home)), constraints), reach * scale
