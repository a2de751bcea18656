"""Sets of sites, each with its stocks and what the exact solver makes of them."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.model import Flows, Limits, Problem
from reliefplan.model.limits import ceiling, leaves_at_most
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.stocks import by_id, share_out


class Trial(NamedTuple):
    sites: Indices
    units: Floats
    caps_bind: bool
    flows: Flows
    overspent: float
    excess: float
    """The uncovered need above the planner's limit."""

    @property
    def rank(self) -> tuple[float, float, float, int]:
        """Lower is better: first the limits, then hardship, then the number of centres."""
        return self.overspent, self.excess, round(self.flows.hardship, 10), len(self.sites)


@dataclass(frozen=True)
class Trials:
    problem: Problem
    limits: Limits
    budget: float | None
    tried: dict[bytes, Trial] = field(default_factory=dict, init=False)

    def of(self, sites: Indices) -> Trial:
        sites = np.unique(np.asarray(sites, np.int64))
        if (key := sites.tobytes()) not in self.tried:
            self.tried[key] = self._try(sites)
        return self.tried[key]

    def _try(self, sites: Indices) -> Trial:
        problem, most = self.problem, self.limits.max_uncovered
        units, caps_bind = share_out(problem, self.limits, self.budget, sites)
        flows = place_people(problem.with_stocks(by_id(problem, sites, units)), sites)
        overspent = max(0.0, problem.opening_cost[sites].sum() - ceiling(self.budget))
        is_within = leaves_at_most(flows.uncovered, most, flows.problem.total_need)
        excess = 0.0 if is_within else flows.uncovered - (most or 0)
        return Trial(sites, units, caps_bind, flows, overspent, excess)
