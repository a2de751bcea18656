"""What the planner assumes, requires and asks of the solver."""

from dataclasses import dataclass
from typing import Literal, get_args

from reliefplan.language import _, listing
from reliefplan.model.errors import InputError
from reliefplan.model.values import check_choice, check_number, id_tuple

Aim = Literal["need", "balanced", "sized"]
Behaviour = Literal["equilibrium", "nearest"]
Solver = Literal["exact", "frank-wolfe"]
Method = Literal["auto", "enumerate", "branch-and-bound", "search", "nsga2"]


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """How people behave and what centres hold and cost. Raises InputError on a bad value."""

    reach_km: float = 1400 / 58
    """The farthest anyone walks for a full ration, at equilibrium."""
    need: float = 1.0
    """Units of supply that one person needs."""
    capacity_factor: float = 3.0
    """Units of capacity for each person of a site's village."""
    unit_cost: float = 20.0
    """Cost of one unit of capacity."""
    fixed_cost: float = 0.0
    """Cost of opening any centre."""
    detour: float = 1.3
    """Walking distance over straight line, when there is no matrix."""
    behaviour: Behaviour = "equilibrium"

    def __post_init__(self) -> None:
        check_number(self, "reach_km", _("The longest walk"), 0.001, 100_000)
        check_number(self, "need", _("The need per person"), 1e-6, 1e6)
        check_number(self, "capacity_factor", _("The capacity factor"), 0, 1e6)
        check_number(self, "unit_cost", _("The cost per unit"), 0, 1e9)
        check_number(self, "fixed_cost", _("The cost of opening a centre"))
        check_number(self, "detour", _("The detour factor"), 1, 100)
        check_choice(self.behaviour, _("The behaviour"), get_args(Behaviour))


@dataclass(frozen=True, kw_only=True)
class Goal:
    """Which plan to choose for the budget. docs/model.md defines the aims."""

    aim: Aim = "need"
    tolerance: float = 0.01
    """The share of the whole need that a balanced plan may give up."""

    def __post_init__(self) -> None:
        check_choice(self.aim, _("The aim"), get_args(Aim))
        check_number(self, "tolerance", _("The tolerance, as a share of the need,"), 0, 1)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What every plan must respect. None is no limit. Capacities are in units of supply."""

    max_centre_capacity: float | None = None
    max_centres: int | None = None
    must_open: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    max_total_capacity: float | None = None
    max_uncovered: float | None = None
    max_walk_km: float | None = None
    """For sized plans: the farthest that a village may be from its nearest centre."""
    max_centre_people: int | None = None
    """For registered plans: the most people registered at one centre."""

    def __post_init__(self) -> None:
        check_number(self, "max_centre_capacity", _("The largest centre"), optional=True)
        check_number(self, "max_centres", _("The most centres"), whole=True, optional=True)
        check_number(self, "max_total_capacity", _("The stock on hand"), optional=True)
        check_number(self, "max_uncovered", _("The most uncovered need"), optional=True)
        check_number(self, "max_walk_km", _("The limit on walks"), 0, 100_000, optional=True)
        for field in "must_open", "exclude":
            object.__setattr__(self, field, tuple(sorted(id_tuple(getattr(self, field)))))
        if both := sorted(set(self.must_open) & set(self.exclude)):
            message = _("“Must open” and “Exclude” both name {ids}. Remove it from one of them.")
            raise InputError(message.format(ids=listing(both)))


@dataclass(frozen=True, kw_only=True)
class Solving:
    """How plans are scored and how the front is found."""

    solver: Solver = "exact"
    steps: int | None = None
    """Frank-Wolfe stops after this many steps: 100 if no other stopping rule is given."""
    flow_tolerance: float | None = None
    """Frank-Wolfe stops once no flow changes by this many people or more."""
    gap_tolerance: float | None = None
    """Frank-Wolfe stops once its relative gap is below this share."""
    method: Method = "auto"
    time_limit: float | None = None
    """Seconds, after which the best front so far is returned."""
    max_evaluations: int | None = None
    """Plans to score. With a seed and no time limit, a search then repeats exactly."""
    seed: int = 0

    def __post_init__(self) -> None:
        check_choice(self.solver, _("The solver"), get_args(Solver))
        check_choice(self.method, _("The method"), get_args(Method))
        check_number(self, "steps", _("The number of steps"), 1, 1e6, whole=True, optional=True)
        check_number(self, "flow_tolerance", _("The flow tolerance"), 1e-9, optional=True)
        check_number(self, "gap_tolerance", _("The gap tolerance"), 1e-9, 1, optional=True)
        check_number(self, "time_limit", _("The time limit"), 0.001, 1e7, optional=True)
        label = _("The number of evaluations")
        check_number(self, "max_evaluations", label, 1, whole=True, optional=True)
        check_number(self, "seed", _("The seed"), 0, 2**32 - 1, whole=True)


@dataclass(frozen=True, kw_only=True)
class Labels:
    """How money and supply are named. They change no result."""

    currency: str = ""
    unit: str = ""
    """The name of a unit of supply, in the plural, such as "kits"."""
    kg_per_unit: float | None = None
    ration_days: int | None = None
    """If set, one person's need is WFP's general ration for this many days."""

    def __post_init__(self) -> None:
        check_number(self, "kg_per_unit", _("The weight of a unit"), 1e-6, 1e6, optional=True)
        check_number(
            self, "ration_days", _("The days of ration"), 1, 366, whole=True, optional=True
        )
