"""The register for sites that the planner chose, or kept from the last round."""

from dataclasses import replace

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.register import Register
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import NOBODY, Assignment, shortest_walks
from reliefplan.optimise.sizing.registered.counting import enough_centres, villages_to_free
from reliefplan.optimise.sizing.registered.rules import Rules
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.stocks import by_id
from reliefplan.optimise.sizing.time_limit import start_clock

_SECONDS_FOR_A_REGISTER = 5.0
_SECONDS_FOR_ADDING = 20.0


def register_at(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    sites: Indices,
    control: Control | None = None,
    *,
    room: Floats | None = None,
    earlier: Register | None = None,
) -> tuple[dict[str, float], Register]:
    """Return the stocks of these sites, by id in the area's order, and the best register found.

    With an `earlier` register, a village keeps its centre wherever there is room.
    """
    sites = np.unique(np.asarray(sites, np.int64))
    shares = Shares(problem, limits, budget, room)
    rules = rules_for(shares, sites)
    effort = start_clock(
        problem, control or Control(), _SECONDS_FOR_A_REGISTER, may_fill=rules.may_fill
    )
    if earlier:
        assignment = _keeping(rules, sites, earlier, effort)
    else:
        assignment = rules.at_sites(sites, effort).assignment
    units = shares.units(sites, assignment.loads(len(problem.area.sites))[sites])
    return by_id(problem, sites, units), rules.register(assignment)


def rules_for(shares: Shares, sites: Indices) -> Rules:
    """Return the rules once these sites are open, even if the limits exclude some of them."""
    problem = shares.problem
    ids = {problem.area.sites[site].id for site in sites}
    limits = replace(shares.limits, exclude=tuple(set(shares.limits.exclude) - ids))
    return Rules.of(problem, limits, shares.room(shares.opening(sites))).without_usual_walk()


def _keeping(rules: Rules, sites: Indices, earlier: Register, effort: Effort) -> Assignment:
    """Keep as many people as fit at their earlier centres, and then place the others."""
    instance, before = rules.instance().at_sites(sites), rules.assignment(earlier)
    as_before = instance.keeping(
        np.isin(np.arange(len(instance.pairs.km)), instance.pairs_of(before)[0])
    )
    staying = shortest_walks(as_before, before, effort.part(share=0.5).control).assignment
    others = instance._replace(
        pairs=instance.pairs._replace(people=instance.left_out(staying)),
        room=np.maximum(instance.room - staying.loads(instance.pairs.sites), 0),
    )
    return staying.joined(
        shortest_walks(others.without_misfits(), NOBODY, effort.control).assignment
    )


def fewest_added(
    problem: Problem, limits: Limits, budget: float | None, kept_sites: Indices, control: Control
) -> Indices:
    """Return these sites, and the fewest more that give a centre to everyone who can have one.

    Where `max_centres` or the money does not allow so many, it adds those that serve the most.
    """
    kept = {problem.area.sites[site].id for site in kept_sites}
    most = max(len(kept), limits.max_centres or len(problem.area.sites))
    limits = replace(
        limits,
        must_open=tuple(kept | set(limits.must_open)),
        exclude=tuple(set(limits.exclude) - kept),
        max_centres=most,
    )
    shares = Shares(problem, limits, budget)
    rules = Rules.of(problem, limits, shares.room(0))
    effort = start_clock(problem, control, _SECONDS_FOR_ADDING, may_fill=rules.may_fill)
    start = np.array(rules.siting.must_open, np.int64)
    rules = rules.with_room(shares.room(shares.opening(start)))
    rules = replace(rules, freed=villages_to_free(rules, effort))
    most = shares.most_affordable(rules.siting, min(most, len(rules.siting.allowed)))
    enough = enough_centres(lambda _count: rules, most, effort.part(share=0.5))
    begin, count = (NOBODY, most) if enough is None else (enough.assignment, enough.centres)
    sites = rules.instance().centres(rules.best(count, begin, effort).assignment)
    added = np.setdiff1d(sites, start)
    if not len(added) or shares.stock(shares.opening(sites)):
        return sites
    # So many sites are affordable, but not these. Try again among the cheaper ones.
    others = np.setdiff1d(rules.siting.allowed, start)
    too_dear = others[problem.opening_cost[others] >= problem.opening_cost[added].max()]
    if len(too_dear) == len(others):
        return start
    exclude = (*limits.exclude, *(problem.area.sites[site].id for site in too_dear))
    return fewest_added(problem, replace(limits, exclude=exclude), budget, start, control)
