"""Plans, and the front of those that no other plan beats."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reliefplan.language import _, amount, at_least, listing, ngettext, number
from reliefplan.model.errors import NoPlanError
from reliefplan.model.limits import leaves_at_most
from reliefplan.model.register import Register
from reliefplan.model.staircase import Staircase, cost_ceiling
from reliefplan.model.values import TOLERANCE, Floats, Mask, frozen, scale_of

Status = Literal["proven", "approximate", "evaluated"]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A set of centres, and how good it is known to be.

    No plan within the budget leaves less than `lower_bound`. The status is "proven" if no plan
    is better at its aim, and "evaluated" if the planner picked it.
    """

    open: tuple[str, ...]
    cost: float
    uncovered: float
    lower_bound: float
    status: Status
    aim: str = "need"
    stocks: tuple[float, ...] | None = None
    """For a sized plan: the units sent to each centre, in the order of `open`."""
    walk_gap: float | None = None
    """For a sized plan: the share by which as many other sites could shorten the mean walk."""
    register: Register | None = None
    """For a registered plan: who goes to which centre."""

    def __post_init__(self) -> None:
        if not (self.cost >= 0 and 0 <= self.lower_bound <= self.uncovered):
            raise ValueError("a plan needs a cost, and a bound from 0 to its uncovered need")

    @property
    def gap(self) -> float:
        """The most units of need by which a plan within the budget could do better."""
        return self.uncovered - self.lower_bound


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Front:
    """The best plans found, by rising cost: a sequence of Plan.

    The bound is a staircase: a plan that costs less than `bound_costs[i + 1]` leaves at least
    `bound_uncovered[i]`, and no plan costs less than `bound_costs[0]`. A proven front is its own
    staircase.
    """

    site_ids: tuple[str, ...]
    total_need: float
    costs: Floats
    uncovered: Floats
    packed_sites: NDArray[np.uint8]
    """A row for each plan: its open sites, as `numpy.packbits` gives them."""
    bound_costs: Floats
    bound_uncovered: Floats
    status: Literal["proven", "approximate"]
    method: str
    evaluations: int
    exact_scores: bool = True
    """False for Frank-Wolfe, whose plans are never called proven."""
    thinned: bool = False
    """Whether plans were left out to keep the front to a usable size."""
    required_sites: tuple[int, ...] = ()
    """The places in `site_ids` of the sites that must be open."""

    def __post_init__(self) -> None:
        for name in "costs", "uncovered", "bound_costs", "bound_uncovered":
            object.__setattr__(self, name, frozen(getattr(self, name)))
        object.__setattr__(self, "packed_sites", frozen(self.packed_sites, np.uint8))
        object.__setattr__(self, "required_sites", tuple(self.required_sites))
        count = len(self.costs)
        if self.packed_sites.shape != (count, (len(self.site_ids) + 7) // 8):
            raise ValueError("each plan needs one bit for each site")
        if not count or len(self.uncovered) != count:
            raise ValueError("a front needs plans, each with a cost and an uncovered need")
        if not ((np.diff(self.costs) > 0).all() and (np.diff(self.uncovered) < 0).all()):
            raise ValueError("along a front, cost rises and uncovered need falls")
        steps = self.bound_costs
        if len(steps) != len(self.bound_uncovered) or not len(steps) or (np.diff(steps) < 0).any():
            raise ValueError("a bound needs steps in order of cost")
        if steps[0] > cost_ceiling(self.costs[0]):
            raise ValueError("the bound must start at or before the cheapest plan")

    def __len__(self) -> int:
        return len(self.costs)

    def __iter__(self) -> Iterator[Plan]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Plan:
        """Return a plan, judged against a budget of its own cost."""
        return self._plan(index, float(self.costs[index]))

    def __repr__(self) -> str:
        return f"<Front of {len(self)} plans, {self.status}>"

    @property
    def found(self) -> Staircase:
        return Staircase(self.costs, self.uncovered)

    @property
    def bound(self) -> Staircase:
        return Staircase(self.bound_costs, self.bound_uncovered)

    def for_budget(self, budget: float) -> Plan:
        """Return the plan that leaves the least uncovered. Raises NoPlanError if none fits."""
        index = self.index_for(budget)
        if index < 0:
            raise NoPlanError(self._why_none_fits(budget))
        return self._plan(index, budget)

    def _why_none_fits(self, budget: float) -> str:
        if self.required_sites and self.bound_costs[0] > cost_ceiling(budget):
            return ngettext(
                "No plan fits a budget of {budget}: {ids} must be open, and costs {cost}. "
                "Raise the budget, or change “Must open”.",
                "No plan fits a budget of {budget}: {ids} must be open, and together cost {cost}. "
                "Raise the budget, or change “Must open”.",
                len(self.required_sites),
                budget=number(budget, 2),
                ids=listing([self.site_ids[site] for site in self.required_sites], most=8),
                cost=at_least(self.bound_costs[0]),
            )
        cheapest = self[0]
        if len(cheapest.open) == 1 and not self.required_sites:
            message = _("No plan fits a budget of {budget}: the cheapest centre costs {cost}.")
        else:
            message = _(
                "No plan fits a budget of {budget}: "
                "the cheapest plan within your limits costs {cost}."
            )
        return message.format(budget=number(budget, 2), cost=at_least(cheapest.cost))

    def index_for(self, budget: float) -> int:
        """Return the place of the dearest plan within a budget, or -1."""
        return int(self.found.step_within(budget))

    def lower_bound(self, budget: float) -> float:
        """Return an uncovered need that no plan within the budget gets below."""
        return min(float(self.bound.within(budget)), self.total_need)

    @property
    def largest_gap(self) -> float:
        """The most by which a plan could beat the front, at any budget that it serves."""
        budgets = np.union1d(self.costs, self.bound_costs[self.bound_costs >= self.costs[0]])
        return max(0.0, float((self.found.within(budgets) - self.bound.within(budgets)).max()))

    def open_mask(self, index: int) -> Mask:
        return np.unpackbits(self.packed_sites[index], count=len(self.site_ids)).astype(np.bool_)

    def leaving_at_most(self, most: float | None) -> "Front":
        """Keep the plans that leave at most this much. Raises NoPlanError if there are none."""
        if most is None:
            return self
        if not leaves_at_most(self.uncovered[-1], most, self.total_need):
            raise NoPlanError(
                _(
                    "No plan found leaves {most} or less uncovered. "
                    "The lowest is {least}, for a cost of {cost}.",
                    most=amount(most),
                    least=at_least(self.uncovered[-1]),
                    cost=at_least(self.costs[-1]),
                )
            )
        return self._keeping(leaves_at_most(self.uncovered, most, self.total_need))

    def costing_at_most(self, most: float) -> "Front":
        """Return the front as it would be if dearer plans were forbidden."""
        self.for_budget(most)
        steps = self.bound_costs <= cost_ceiling(most)
        return replace(
            self._keeping(self.costs <= cost_ceiling(most)),
            bound_costs=self.bound_costs[steps],
            bound_uncovered=self.bound_uncovered[steps],
        )

    def _keeping(self, kept: Mask) -> "Front":
        return replace(
            self,
            costs=self.costs[kept],
            uncovered=self.uncovered[kept],
            packed_sites=self.packed_sites[kept],
        )

    @property
    def _tolerance(self) -> float:
        return TOLERANCE * scale_of(self.total_need)

    def _plan(self, index: int, budget: float) -> Plan:
        cost, uncovered = float(self.costs[index]), float(self.uncovered[index])
        bound = self.lower_bound(budget)
        none_leaves_less = uncovered - bound <= self._tolerance
        proven = self.exact_scores and none_leaves_less and self._none_cheaper(cost, uncovered)
        return Plan(
            open=tuple(self.site_ids[site] for site in np.flatnonzero(self.open_mask(index))),
            cost=cost,
            uncovered=uncovered,
            lower_bound=uncovered if none_leaves_less else bound,
            status="proven" if proven else "approximate",
        )

    def _none_cheaper(self, cost: float, uncovered: float) -> bool:
        """Whether the bound rules out a cheaper plan that does as well."""
        return bool(
            self.status == "proven" or self.bound.cheaper_than(cost) > uncovered + self._tolerance
        )
