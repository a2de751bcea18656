"""Everything that a planner has set up, in one value."""

import functools
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from reliefplan.language import N_, _, listing
from reliefplan.model import declaration
from reliefplan.model.area import Area
from reliefplan.model.declaration import MONEY, Number, check_settings, declared_in
from reliefplan.model.errors import InputError
from reliefplan.model.problem import Problem
from reliefplan.model.rations import GENERAL_RATION_KG
from reliefplan.model.register import Register, checked_register
from reliefplan.model.settings import Assumptions, Goal, Labels, Limits, Solving
from reliefplan.model.values import checked_stocks, id_tuple

MOST_PINNED = 4

PARTS = {
    "goal": Goal,
    "assumptions": Assumptions,
    "limits": Limits,
    "solving": Solving,
    "labels": Labels,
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
    budget: float | None = declaration.setting(
        None,
        Number(),
        N_("Budget"),
        N_("The most that you can spend on centres."),
        unit=MONEY,
        changes="plans",
    )
    pinned: tuple[PinnedPlan, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "pinned", tuple(self.pinned))
        check_settings(self)
        if len(self.pinned) > MOST_PINNED:
            raise InputError(_("At most {count} plans can be pinned.", count=MOST_PINNED))
        for ids in self.limits.must_open, self.limits.exclude, *(p.open for p in self.pinned):
            self.area.site_indices(ids)

    @property
    def problem(self) -> Problem:
        return _shared_problem(self.area, self.assumptions)

    @property
    def kg_per_unit(self) -> float | None:
        """The weight of a unit of supply: that of the general ration if it is chosen."""
        if self.labels.ration_days is None:
            return self.labels.kg_per_unit
        return sum(GENERAL_RATION_KG.values()) * self.labels.ration_days / self.assumptions.need

    def setting(self, name: str) -> Any:
        """Return a setting by the name that `with_settings` takes."""
        return getattr(getattr(self, PART_OF_SETTING[name]) if name != "budget" else self, name)

    def with_settings(self, **settings: Any) -> "Scenario":
        """Return a copy with a new `budget`, or new values for fields of any of its parts.

        For example, `scenario.with_settings(budget=60_000, reach_km=10, max_centres=4)`.
        """
        changes = {"budget": settings.pop("budget", self.budget)}
        if unknown := settings.keys() - PART_OF_SETTING.keys():
            raise InputError(_("There is no setting {names}.", names=listing(sorted(unknown))))
        for part in PARTS:
            values = {name: v for name, v in settings.items() if PART_OF_SETTING[name] == part}
            if values:
                changes[part] = replace(getattr(self, part), **values)
        return replace(self, **changes)

    def with_defaults(self, *names: str) -> "Scenario":
        """Return a copy in which these settings are as if they had never been given."""
        return self.with_settings(**{name: SETTINGS[name].default for name in names})

    def changed_settings(self) -> dict[str, Any]:
        """Return the settings that differ from their defaults."""
        values = {name: self.setting(name) for name in SETTINGS}
        return {name: value for name, value in values.items() if value != SETTINGS[name].default}


SETTINGS = {
    name: declared
    for owner in (Scenario, *PARTS.values())
    for name, declared in declared_in(owner).items()
}
