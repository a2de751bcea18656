"""The one share that everyone is entitled to, and the room and the stocks that follow from it."""

import bisect
import itertools
from dataclasses import dataclass

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.siting import Siting
from reliefplan.optimise.sizing.stocks import affordable, caps_of, decimals_of, in_whole_units

_NOISE = 1e-12
_FAIR = 0.01
"""Rounding may change a centre's stock by this share at most."""


@dataclass(frozen=True, eq=False)
class Shares:
    problem: Problem
    limits: Limits
    budget: float | None
    further_room: Floats | None = None
    """By site, a limit in people beside those of `limits`."""

    def stock(self, opening: float) -> float:
        """Return the units to be had once this much is spent on opening centres."""
        return affordable(self.problem, self.limits, self.budget, opening)

    def share(self, opening: float) -> float:
        need = self.problem.total_need
        return min(1.0, self.stock(opening) / need) if need else 1.0

    def opening(self, sites: Indices) -> float:
        return float(self.problem.opening_cost[sites].sum())

    def least_opening(self, siting: Siting, count: int) -> float:
        """Return the least that so many centres cost to open, with those that must."""
        cost = self.problem.opening_cost
        others = np.sort(cost[np.setdiff1d(siting.allowed, siting.must_open)])
        more = max(0, count - len(siting.must_open))
        return float(cost[list(siting.must_open)].sum() + others[:more].sum())

    def most_affordable(self, siting: Siting, most: int) -> int:
        """Return how many centres, up to the most allowed, leave any money for stock."""
        counts = range(max(1, len(siting.must_open)), max(1, len(siting.must_open), most) + 1)
        too_many = bisect.bisect(
            counts, False, key=lambda count: not self.stock(self.least_opening(siting, count))
        )
        return counts[max(0, too_many - 1)]

    def room(self, opening: float) -> Floats:
        """Return the people that each site can take. It is never more than all who there are."""
        problem, most = self.problem, self.limits.max_centre_people
        caps = caps_of(problem, self.limits, np.arange(len(problem.area.sites)))
        ration = self.share(opening) * problem.assumptions.need
        room = caps / ration if ration else np.where(caps > 0, np.inf, 0.0)
        room = np.minimum(room, min(problem.people.sum(), np.inf if most is None else most))
        if self.further_room is not None:
            room = np.fmin(room, self.further_room)
        return room if (problem.people % 1).any() else np.floor(room * (1 + _NOISE))

    def units(self, sites: Indices, registered: Floats) -> Floats:
        """Return the stocks of these sites, rounded as coarsely as is fair to each of them."""
        problem, opening = self.problem, self.opening(sites)
        caps, stock = caps_of(problem, self.limits, sites), self.stock(opening)
        ideal = np.minimum(self.share(opening) * problem.assumptions.need * registered, caps)
        if not ideal.any():
            return ideal
        decimals = decimals_of(problem, len(sites))
        if stock >= problem.total_need * (1 - _NOISE):
            # Meeting the whole need comes before whole units.
            up = np.minimum(np.ceil(ideal * 10**decimals * (1 - _NOISE)) / 10**decimals, caps)
            return up if (up - ideal).sum() <= max(0, stock - problem.total_need) else ideal
        for parts in (10**places for places in itertools.islice(itertools.count(decimals), 12)):
            units = in_whole_units(ideal * parts, caps * parts, ideal.sum() * parts) / parts
            if (abs(units - ideal) <= _FAIR * ideal).all():
                return units
        return ideal
