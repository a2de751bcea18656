"""What happens to a registered plan if people go where they like."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.model import Flows
from reliefplan.model.values import Indices

_SPARE = 0.01
"""Stocks are rounded by up to this share, so fewer extra people than that mean nothing."""


@dataclass(frozen=True, eq=False)
class RegisterCheck:
    free: Flows
    """The equilibrium at the plan's stocks."""
    running_out: Indices
    """The centres that more people come to than were registered, the most crowded first."""
    people_not_coming: float
    """Registered people for whom the walk is not worth their share."""


def check_register(planned: Flows) -> RegisterCheck:
    problem, sites = planned.problem, planned.open_sites
    weighing = replace(problem, assumptions=replace(problem.assumptions, behaviour="equilibrium"))
    free = place_people(weighing, sites)
    extra = (free.arrivals - planned.arrivals)[sites]
    is_short = extra > np.maximum(0.5, _SPARE * planned.arrivals[sites])
    is_short &= free.arrivals[sites] * problem.assumptions.need > problem.capacity[sites]
    return RegisterCheck(
        free=free,
        running_out=sites[is_short][np.argsort(-extra[is_short], kind="stable")],
        people_not_coming=float(np.maximum(free.at_home - planned.at_home, 0).sum()),
    )
