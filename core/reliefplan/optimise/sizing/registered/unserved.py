"""Who has no centre, why, and the smallest change of the limits that would serve them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.register import Register
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.optimise.sizing.registered.own_sites import rules_for
from reliefplan.optimise.sizing.registered.shares import Shares

Cause = Literal["too far", "no route", "no room"]
Setting = Literal[
    "max_walk_km", "reach_km", "max_centre_people", "max_centre_capacity", "max_centres", "capacity"
]


@dataclass(frozen=True)
class Change:
    """A limit, and the value to raise it to."""

    setting: Setting
    value: float
    site: str | None = None
    """For "capacity": the id of the site whose own capacity it is."""


@dataclass(frozen=True)
class WithoutCentre:
    """People of one village who are registered nowhere."""

    village: str
    people: float
    cause: Cause
    """Why none of the plan's centres takes them."""
    changes: tuple[Change, ...]
    """What would serve them: mostly one change, or several that are all needed, or none known."""
    is_smallest: bool
    """Whether it is proven that no lower value of that limit would serve them."""


def without_centre(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    sites: Indices,
    register: Register,
    *,
    room: Floats | None = None,
    are_sites_fixed: bool = False,
) -> tuple[WithoutCentre, ...]:
    """Return the villages with people who have no centre, the most people first.

    If the sites are fixed, as the planner's own are, the changes hold for `register_at`.
    """
    left = problem.people.copy()
    for entry in register:
        left[problem.area.village_index[entry.village]] -= entry.people
    villages = np.flatnonzero(left > 1e-9 * problem.people)
    if not len(villages):
        return ()
    sites = np.unique(np.asarray(sites, np.int64))
    radius_km = rules_for(Shares(problem, limits, budget, room), sites).radius_km
    km = nearest_centres(problem, sites)[1]
    return tuple(
        WithoutCentre(
            problem.area.villages[k].id, float(left[k]), _cause(km[k], radius_km), (), False
        )
        for k in villages[np.argsort(-left[villages], kind="stable")]
    )


def _cause(nearest_km: float, radius_km: float) -> Cause:
    return (
        "no route" if np.isinf(nearest_km) else "too far" if nearest_km > radius_km else "no room"
    )
