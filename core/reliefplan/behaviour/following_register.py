"""Where people go if they keep to a register."""

import numpy as np

from reliefplan.model import Flows, Problem
from reliefplan.model.flows import km_of_trips
from reliefplan.model.register import Register
from reliefplan.model.values import Indices
from reliefplan.walks import walks_of


def follow_register(problem: Problem, sites: Indices, register: Register) -> Flows:
    """Return a trip for each entry. The area may have changed since the register was made.

    Nobody comes from a village that is gone or cut off, nor more people than live in one.
    """
    area, walks = problem.area, walks_of(problem)
    entries = [entry for entry in register if entry.village in area.village_index]
    village = np.array([area.village_index[entry.village] for entry in entries], np.int64)
    site = np.array([area.site_index[entry.centre] for entry in entries], np.int64)
    people = np.array([entry.people for entry in entries], np.float64)
    registered = np.bincount(village, people, len(problem.people))
    is_too_many = (registered > problem.people * (1 + 1e-12))[village]
    people[is_too_many] *= problem.people[village[is_too_many]] / registered[village[is_too_many]]
    km = km_of_trips(walks, sites, len(problem.people), village, site)
    order = np.lexsort((site, village))
    made = order[((people > 0) & np.isfinite(km))[order]]
    return Flows(problem, walks, sites, village[made], site[made], people[made], km[made], register)
