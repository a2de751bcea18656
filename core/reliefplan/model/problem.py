"""An area under given assumptions, as the arrays that solvers work on."""

from dataclasses import dataclass
from functools import cached_property

from reliefplan.model.area import Area
from reliefplan.model.settings import Assumptions
from reliefplan.model.values import Floats, frozen


@dataclass(frozen=True)
class Problem:
    """Arrays follow the order of the area's villages and sites."""

    area: Area
    assumptions: Assumptions

    @cached_property
    def people(self) -> Floats:
        return frozen([village.population for village in self.area.villages])

    @cached_property
    def capacity(self) -> Floats:
        """Units of supply that each site would hold."""
        by_village = self.assumptions.capacity_factor * self.people
        return frozen(
            [
                by_village[self.area.village_index[str(site.village)]]
                if site.capacity is None
                else site.capacity
                for site in self.area.sites
            ]
        )

    @cached_property
    def cost(self) -> Floats:
        by_capacity = self.assumptions.fixed_cost + self.assumptions.unit_cost * self.capacity
        return frozen(
            [
                usual if site.cost is None else site.cost
                for site, usual in zip(self.area.sites, by_capacity, strict=True)
            ]
        )

    @cached_property
    def total_need(self) -> float:
        return self.assumptions.need * float(self.people.sum())
