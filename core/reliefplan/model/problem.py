"""An area under given assumptions, as the arrays that solvers work on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliefplan.model.area import Area, Site
from reliefplan.model.settings import Assumptions
from reliefplan.model.values import Floats, checked_stocks, frozen


@dataclass(frozen=True)
class Problem:
    """Arrays follow the order of the area's villages and sites."""

    area: Area
    assumptions: Assumptions
    stocks: tuple[tuple[str, float], ...] | None = None
    """Under a sized plan: ids with the units sent there, which stand in for all capacities."""

    def with_stocks(self, stocks: Mapping[str, float]) -> "Problem":
        """Return the problem in which these sites hold these stocks. Raises InputError."""
        ids = list(stocks)
        self.area.site_indices(ids)
        units = checked_stocks(ids, stocks.values())
        return replace(self, stocks=tuple(zip(ids, units, strict=True)))

    @cached_property
    def people(self) -> Floats:
        return frozen([village.population for village in self.area.villages])

    @cached_property
    def capacity(self) -> Floats:
        """Units of supply that each site would hold. It is 0 where nothing says."""
        if self.stocks is None:
            return frozen([self._given_capacity(site) for site in self.area.sites])
        stocks = dict(self.stocks)
        return frozen([stocks.get(site.id, 0) for site in self.area.sites])

    def _given_capacity(self, site: Site) -> float:
        if site.capacity is not None or site.village is None:
            return site.capacity or 0
        return self.assumptions.capacity_factor * self.people[self.area.village_index[site.village]]

    @cached_property
    def opening_cost(self) -> Floats:
        """What each site costs in a sized plan, before any stock."""
        return frozen(
            np.where(np.isnan(self._own_cost), self.assumptions.fixed_cost, self._own_cost)
        )

    @cached_property
    def cost(self) -> Floats:
        """What each site costs. Its own cost covers its given capacity, but not a chosen stock."""
        is_covered = ~np.isnan(self._own_cost) & (self.stocks is None)
        return frozen(self.opening_cost + self.assumptions.unit_cost * self.capacity * ~is_covered)

    @cached_property
    def cost_follows_capacity(self) -> bool:
        """Whether a cap on stock is only a cap on cost, and the other way round."""
        unit_cost = self.assumptions.unit_cost
        return unit_cost > 0 and np.array_equal(self.cost, unit_cost * self.capacity)

    @cached_property
    def _own_cost(self) -> Floats:
        return np.array([site.cost for site in self.area.sites], np.float64)

    @cached_property
    def total_need(self) -> float:
        return self.assumptions.need * float(self.people.sum())
