"""Everything that a planner has set up, in one value."""

import functools
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from reliefplan.language import N_, _, listing
from reliefplan.model import declaration, plain_units
from reliefplan.model.area import Area
from reliefplan.model.declaration import MONEY, Number, check_settings, declared_in
from reliefplan.model.earlier_round import EarlierRound
from reliefplan.model.errors import InputError
from reliefplan.model.problem import Problem
from reliefplan.model.register import Register, checked_register
from reliefplan.model.settings import Assumptions, Delivery, Goal, Labels, Limits, Solving, Supply
from reliefplan.model.values import checked_stocks, id_tuple

MOST_PINNED = 4

PARTS = {
    "goal": Goal,
    "assumptions": Assumptions,
    "limits": Limits,
    "solving": Solving,
    "labels": Labels,
    "supply": Supply,
    "delivery": Delivery,
}
PART_OF_SETTING = {name: part for part, kind in PARTS.items() for name in declared_in(kind)}

# Scenarios that differ only in budget or limits share one Problem, and so its arrays.
_shared_problem = functools.lru_cache(maxsize=16)(Problem)


@dataclass(frozen=True)
class PinnedPlan:
    """A set of centres that the planner keeps under a name."""

    name: str
    open: tuple[str, ...]
    stocks: tuple[float, ...] | None = None
    """For a sized plan: the units sent to each centre, in the order of `open`."""
    register: Register | None = None
    """For a registered plan: who goes to which centre."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "open", id_tuple(self.open))
        if self.stocks is not None:
            object.__setattr__(self, "stocks", checked_stocks(self.open, self.stocks))
        if self.register is not None:
            object.__setattr__(self, "register", checked_register(self.open, self.register))


@dataclass(frozen=True)
class Scenario:
    """An area with its settings. Raises InputError if they name a site that it does not have."""

    area: Area
    _: KW_ONLY
    goal: Goal = field(default_factory=Goal)
    assumptions: Assumptions = field(default_factory=Assumptions)
    limits: Limits = field(default_factory=Limits)
    solving: Solving = field(default_factory=Solving)
    labels: Labels = field(default_factory=Labels)
    supply: Supply = field(default_factory=Supply)
    delivery: Delivery = field(default_factory=Delivery)
    budget: float | None = declaration.setting(
        None,
        Number(),
        N_("Budget"),
        N_("The most that you can spend on centres."),
        unit=MONEY,
        changes="plans",
    )
    price_given: bool = False
    """Whether someone gave the supply a price. Until then, the cost per unit is only a default."""
    pinned: tuple[PinnedPlan, ...] = ()
    earlier: EarlierRound | None = field(default=None, repr=False)
    """The round before this one, if the area's list has been updated."""
    read_with: Mapping[str, Any] | None = field(default=None, repr=False, compare=False)
    """The reading options of the village list, for the next one. None if they are not known."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "pinned", tuple(self.pinned))
        check_settings(self)
        plain = plain_units.in_plain_units(self.supply, self.labels, self.assumptions.need)
        for part, values in self._parts_with(plain).items():
            object.__setattr__(self, part, values)
        if len(self.pinned) > MOST_PINNED:
            raise InputError(_("At most {count} plans can be pinned.", count=MOST_PINNED))
        for ids in self.limits.must_open, self.limits.exclude, *(p.open for p in self.pinned):
            self.area.site_indices(ids)

    @property
    def problem(self) -> Problem:
        return _shared_problem(self.area, self.assumptions)

    @property
    def kg_per_unit(self) -> float | None:
        """The weight of a unit of supply: that of the ration, if there is one."""
        return plain_units.kg_per_unit(self.supply, self.labels, self.assumptions.need)

    @property
    def tonnes_per_unit(self) -> float | None:
        """None unless supply is shown in tonnes: it is a food ration, or its stock was given so."""
        is_by_weight = self.labels.ration_days is not None or self.supply.stock_tonnes is not None
        return (self.kg_per_unit or 0) / 1000 if is_by_weight else None

    @property
    def has_amount(self) -> bool:
        """Whether there is a budget or a stock on hand."""
        return self.budget is not None or self.limits.max_total_capacity is not None

    @property
    def spending_limit(self) -> float:
        """The budget on a front. Without one, it is what the stock or else all the sites cost."""
        if self.budget is not None:
            return self.budget
        stock, problem = self.limits.max_total_capacity, self.problem
        if stock is not None and problem.cost_follows_capacity:
            return stock * self.assumptions.unit_cost
        return float(problem.cost.sum())

    def setting(self, name: str) -> Any:
        """Return a setting by the name that `with_settings` takes."""
        return getattr(getattr(self, PART_OF_SETTING[name]) if name != "budget" else self, name)

    def with_settings(self, **settings: Any) -> "Scenario":
        """Return a copy with a new `budget`, or new values for fields of any of its parts.

        For example, `scenario.with_settings(budget=60_000, reach_km=10, max_centres=4)`.
        """
        if unknown := settings.keys() - SETTINGS.keys():
            raise InputError(_("There is no setting {names}.", names=listing(sorted(unknown))))
        is_priced = any(settings.get(name) is not None for name in plain_units.PRICES)
        replaced = plain_units.replaced_by(settings, self.supply)
        return replace(
            self,
            budget=settings.pop("budget", self.budget),
            price_given=is_priced or (self.price_given and "unit_cost" not in replaced),
            **self._parts_with(settings | replaced),
        )

    def _parts_with(self, settings: dict[str, Any]) -> dict[str, Any]:
        by_part: dict[str, dict[str, Any]] = {}
        for name, value in settings.items():
            by_part.setdefault(PART_OF_SETTING[name], {})[name] = value
        return {part: replace(getattr(self, part), **values) for part, values in by_part.items()}

    def with_defaults(self, *names: str) -> "Scenario":
        """Return a copy in which these settings are as if they had never been given."""
        changed = self.with_settings(**{name: SETTINGS[name].default for name in names})
        return replace(changed, price_given=False) if "unit_cost" in names else changed

    def with_way(self, way: str) -> "Scenario":
        """Return a copy whose plan goes on from the earlier round's: "keep", "add" or "afresh"."""
        if self.earlier is not None:
            return replace(self, earlier=replace(self.earlier, way=way))
        if way == "afresh":
            return self
        message = _("{area} has no earlier round. Update it with a new list first.")
        raise InputError(message.format(area=self.area.name))

    def changed_settings(self) -> dict[str, Any]:
        """Return the settings that differ from their defaults."""
        values = {name: self.setting(name) for name in SETTINGS}
        return {name: value for name, value in values.items() if value != SETTINGS[name].default}

    def derived_settings(self) -> set[str]:
        """Return the settings in plain units that nobody gave, since they follow from others."""
        ways = plain_units.STANDS_FOR.items()
        return {plain for name, plain in ways if self.setting(name) is not None}


SETTINGS = {
    name: declared
    for owner in (Scenario, *PARTS.values())
    for name, declared in declared_in(owner).items()
}
