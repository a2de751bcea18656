"""Sets of sites, each with its stocks and what the exact solver makes of them."""

import time
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.model import Flows, Limits, Problem
from reliefplan.model.limits import ceiling, leaves_at_most
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.siting import Siting
from reliefplan.optimise.sizing.stocks import affordable, by_id, caps_of, share_out, turnout


class Trial(NamedTuple):
    sites: Indices
    units: Floats
    caps_bind: bool
    flows: Flows
    overspent: float
    excess: float
    """The uncovered need above the planner's limit."""

    @property
    def rank(self) -> tuple[float, float, float, float, int]:
        """Lower is better: the limits, hardship, uncovered need, then the number of centres."""
        hardship, uncovered = round(self.flows.hardship, 10), round(self.flows.uncovered, 6)
        return self.overspent, self.excess, hardship, uncovered, len(self.sites)


@dataclass(frozen=True)
class Trials:
    problem: Problem
    limits: Limits
    budget: float | None
    tried: dict[bytes, Trial] = field(default_factory=dict, init=False)
    _seconds: list[float] = field(default_factory=list, init=False)

    def of(self, sites: Indices) -> Trial:
        sites = np.unique(np.asarray(sites, np.int64))
        if (key := sites.tobytes()) not in self.tried:
            started = time.monotonic()
            self.tried[key] = self._try(sites)
            self._seconds.append(time.monotonic() - started)
        return self.tried[key]

    def has_time(self, control: Control) -> bool:
        """Return whether there is time for one more trial, and for one to finish the plan."""
        needed = 2 * max(self._seconds[-3:], default=0)
        return not control.stopped and time.monotonic() + needed < control.deadline

    @property
    def may_fill(self) -> bool:
        """Whether any site holds less than all the need."""
        caps = caps_of(self.problem, self.limits, np.arange(len(self.problem.area.sites)))
        return bool(((caps > 0) & (caps < self.problem.total_need)).any())

    def _try(self, sites: Indices) -> Trial:
        problem, most = self.problem, self.limits.max_uncovered
        units, caps_bind = share_out(problem, self.limits, self.budget, sites)
        flows = place_people(problem.with_stocks(by_id(problem, sites, units)), sites)
        overspent = max(0.0, problem.opening_cost[sites].sum() - ceiling(self.budget))
        is_within = leaves_at_most(flows.uncovered, most, flows.problem.total_need)
        excess = 0.0 if is_within else flows.uncovered - (most or 0)
        return Trial(sites, units, caps_bind, flows, overspent, excess)


def least_uncovered(trials: Trials, siting: Siting) -> float:
    """Return the need that is beyond the money, the stock, the caps or any site's reach."""
    problem, limits = trials.problem, trials.limits
    required = problem.opening_cost[list(siting.must_open)].sum()
    opening = max(required, problem.opening_cost[siting.allowed].min())
    coming = problem.people[siting.inhabited] @ turnout(problem, siting.nearest_km)
    most = min(
        problem.assumptions.need * float(coming),
        affordable(problem, limits, trials.budget, opening),
        np.sort(caps_of(problem, limits, siting.allowed))[::-1][: limits.max_centres].sum(),
    )
    return max(0.0, float(problem.total_need - most))
