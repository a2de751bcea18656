"""What the limits allow, and what is said when they clash or are broken."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from reliefplan.language import _, amount, at_least, listing, ngettext, number
from reliefplan.model.errors import InputError, NoPlanError
from reliefplan.model.flows import Flows
from reliefplan.model.problem import Problem
from reliefplan.model.settings import Limits
from reliefplan.model.staircase import cost_ceiling
from reliefplan.model.values import TOLERANCE, Floats, Mask, scale_of


def ceiling(cap: float | None) -> float:
    """Return the most that counts as within a cap on money, supply or centres."""
    return np.inf if cap is None else cost_ceiling(cap)


def leaves_at_most(uncovered: float | Floats, most: float | None, total_need: float) -> Any:
    """Return whether plans keep to the cap on uncovered need."""
    return uncovered <= (np.inf if most is None else most + TOLERANCE * scale_of(total_need))


def allowed_sites(problem: Problem, limits: Limits) -> Mask:
    """Return which of the area's sites are neither excluded nor too large."""
    allowed = problem.capacity <= ceiling(limits.max_centre_capacity)
    allowed[problem.area.site_indices(limits.exclude)] = False
    return allowed


def check_capacities(sites_without: Collection[str]) -> None:
    """Raise InputError if a plan with given capacities could use sites that have none."""
    if sites_without:
        raise InputError(
            ngettext(
                "{count} site has no capacity: {ids}. Choose the aim “sized”, which works out "
                "each centre's stock, or give a capacity (--site-capacity).",
                "{count} sites have no capacity: {ids}. Choose the aim “sized”, which works out "
                "each centre's stock, or give a capacity (--site-capacity).",
                len(sites_without),
                ids=listing(sorted(sites_without), most=4),
            )
        )


def check_limits(problem: Problem, limits: Limits, tonnes_per_unit: float | None = None) -> None:
    """Raise InputError if two limits clash, and NoPlanError if they leave no plan.

    With `tonnes_per_unit`, a message gives the stock in tonnes, as the planner did.
    """
    check_capacities(set(problem.area.sites_without_capacity) - set(limits.exclude))
    check_counts(problem, limits)
    _check_required_sites(problem, limits, tonnes_per_unit)
    offered = np.delete(problem.capacity, problem.area.site_indices(limits.exclude))
    for name, cap, tonnes in (
        (_("Largest centre"), limits.max_centre_capacity, None),
        (_("Stock on hand"), limits.max_total_capacity, tonnes_per_unit),
    ):
        if cap is not None and offered.min() > ceiling(cap):
            raise NoPlanError(
                _(
                    "No plan fits: “{limit}” is {cap}, but the smallest centre holds {least}.",
                    limit=name,
                    cap=_shown(_exactly, cap, tonnes),
                    least=_shown(at_least, offered.min(), tonnes),
                )
            )


def check_counts(problem: Problem, limits: Limits) -> None:
    """Raise if the numbers of required, allowed and excluded sites leave no plan of any kind."""
    if limits.max_centres is not None and len(limits.must_open) > limits.max_centres:
        raise InputError(
            _(
                "“Must open” names more sites than “Most centres” allows. "
                "Raise it to {least}, or change “Must open”.",
                least=number(len(limits.must_open)),
            )
        )
    if limits.max_centres == 0:
        raise NoPlanError(_("No plan fits: “Most centres” is 0. Allow at least one centre."))
    if len(problem.area.site_indices(limits.exclude)) == len(problem.area.sites):
        raise NoPlanError(_("No plan fits: “Exclude” names every site. Leave at least one in."))


def _exactly(value: float) -> str:
    return number(value, 2)


def _shown(written: Callable[[float], str], units: float, tonnes_per_unit: float | None) -> str:
    return written(units) if tonnes_per_unit is None else f"{written(units * tonnes_per_unit)} t"


def _check_required_sites(problem: Problem, limits: Limits, tonnes_per_unit: float | None) -> None:
    required = problem.area.site_indices(limits.must_open)
    capacity = problem.capacity[required]
    if (too_large := required[capacity > ceiling(limits.max_centre_capacity)]).size:
        raise InputError(
            _(
                "“Must open” names {ids}, but “Largest centre” rules that out. "
                "Raise it to {least}, or change “Must open”.",
                ids=listing(problem.area.sites[site].id for site in too_large),
                least=at_least(capacity.max()),
            )
        )
    if capacity.sum() > ceiling(limits.max_total_capacity):
        raise InputError(
            _(
                "The sites in “Must open” hold more than “Stock on hand”. "
                "Raise it to {least}, or change “Must open”.",
                least=_shown(at_least, capacity.sum(), tonnes_per_unit),
            )
        )


def breaches(
    flows: Flows, limits: Limits, budget: float | None, tonnes_per_unit: float | None
) -> list[str]:
    """Say how a picked plan breaks the budget or the limits."""
    capacity = flows.problem.capacity[flows.open_sites]
    tolerance = TOLERANCE * scale_of(flows.problem.total_need)
    caps = [
        (_("Budget"), flows.cost, budget),
        (_("Largest centre"), capacity.max(initial=0), limits.max_centre_capacity),
        (_("Most centres"), len(capacity), limits.max_centres),
        (_("Stock on hand"), capacity.sum(), limits.max_total_capacity),
        (_("Most uncovered need"), flows.uncovered - tolerance, limits.max_uncovered),
    ]
    if flows.problem.stocks is not None and limits.max_walk_km is not None and len(capacity):
        nearest = flows.nearest_km[flows.problem.people > 0]
        walks = nearest[np.isfinite(nearest)] if flows.register is None else flows.km
        farthest = walks.max(initial=0)
        caps.append((_("Farthest from a centre"), farthest, limits.max_walk_km))
    if flows.register is not None:
        most = flows.arrivals.max(initial=0)
        caps.append((_("Most people at a centre"), most, limits.max_centre_people))
    tonnes = {_("Stock on hand"): tonnes_per_unit}
    notes = [
        _(
            "This plan is over “{limit}”: {value} against {cap}.",
            limit=name,
            value=_shown(amount, value, tonnes.get(name)),
            cap=_shown(_exactly, cap, tonnes.get(name)),
        )
        for name, value, cap in caps
        if cap is not None and value > ceiling(cap)
    ]
    if missing := sorted(set(limits.must_open) - set(flows.open)):
        notes.append(_("This plan leaves out {ids}, listed in “Must open”.", ids=listing(missing)))
    if excluded := sorted(set(limits.exclude) & set(flows.open)):
        notes.append(_("This plan opens {ids}, listed in “Exclude”.", ids=listing(excluded)))
    return notes
