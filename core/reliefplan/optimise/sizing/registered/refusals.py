"""Why no registered plan fits, and what would."""

import math
from dataclasses import replace

import numpy as np

from reliefplan.language import _, at_least, number
from reliefplan.model import NoPlanError
from reliefplan.model.limits import leaves_at_most
from reliefplan.model.values import Indices
from reliefplan.optimise.sizing.capacitated import Assignment
from reliefplan.optimise.sizing.registered.rules import Rules
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.unmet_limits import nobody_in_reach, too_much_uncovered


def check_anyone_fits(shares: Shares, rules: Rules) -> None:
    """Raise NoPlanError if nobody at all can be registered."""
    if len(rules.without_usual_walk().instance().pairs.km):
        return
    nearest_km = rules.siting.nearest_km.min()
    if nearest_km > shares.problem.assumptions.reach_km:
        raise nobody_in_reach()
    if nearest_km > rules.radius_km:
        raise NoPlanError(
            _(
                "No plan fits: nobody lives within {km} km of a site. Raise the limit on walks to "
                "{least} km or more, or add a nearer site.",
                km=number(rules.radius_km, 2),
                least=at_least(nearest_km),
            )
        )
    raise NoPlanError(
        _("No plan fits: no site within reach has room for one person. Allow larger centres.")
    )


def check_uncovered(
    shares: Shares, sites: Indices, assignment: Assignment, uncovered: float
) -> None:
    """Raise NoPlanError if the plan leaves more than the planner allows."""
    problem, most = shares.problem, shares.limits.max_uncovered
    if most is None or leaves_at_most(uncovered, most, problem.total_need):
        return
    registered, opening = assignment.loads(len(problem.area.sites))[sites], shares.opening(sites)
    # The share of those with no centre is held back, and rounding can waste a unit.
    stock = math.ceil((problem.total_need - most + 1) * problem.people.sum() / registered.sum())
    budget = opening + problem.assumptions.unit_cost * min(stock, math.ceil(problem.total_need))
    richer = replace(shares, budget=budget)
    left = problem.total_need - np.sum(richer.units(sites, registered))
    has_room = (registered <= richer.room(opening)[sites]).all()
    is_more = shares.budget is not None and budget > shares.budget
    is_enough = is_more and has_room and leaves_at_most(left, most, problem.total_need)
    raise too_much_uncovered(uncovered, most, budget if is_enough else None)
