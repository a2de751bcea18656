"""Every setting, declared once. docs/architecture.md says how to add one."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from reliefplan.language import N_, _, listing
from reliefplan.model.declaration import (
    MONEY,
    SHARE,
    SUPPLY,
    Choice,
    Day,
    Number,
    SiteIds,
    Switch,
    Text,
    check_settings,
    setting,
)
from reliefplan.model.errors import InputError
from reliefplan.model.rations import Commodities, Commodity

Behaviour = Literal["equilibrium", "nearest"]

AIMS = {"need": N_("Most need met"), "balanced": N_("Balanced"), "sized": N_("Sized")}
BEHAVIOURS = {
    "equilibrium": N_("Weigh the walk against the crowd"),
    "nearest": N_("Go to the nearest centre"),
}
FRANK_WOLFE_RULES = "steps", "flow_tolerance", "gap_tolerance"
"""The settings that say when Frank-Wolfe stops."""
_SOLVERS = {"exact": N_("Exact"), "frank-wolfe": N_("Frank-Wolfe")}
_METHODS = {
    "auto": N_("Automatic"),
    "enumerate": N_("Try every plan"),
    "branch-and-bound": N_("Branch and bound"),
    "search": N_("Search"),
    "nsga2": N_("NSGA-II"),
}


@dataclass(frozen=True, kw_only=True)
class Part:
    """A group of settings, which raises InputError on a bad value."""

    def __post_init__(self) -> None:
        check_settings(self)


@dataclass(frozen=True, kw_only=True)
class Goal(Part):
    """Which plan to choose. docs/model.md defines the aims."""

    aim: str = setting(
        "need",
        Choice(AIMS),
        N_("Aim"),
        N_("What the plan should be best at."),
        changes="plans",
        in_sidebar="never",
    )
    registered: bool = setting(
        False,
        Switch(),
        N_("Register villages"),
        N_("Each village is registered at one centre, and everyone gets the same share."),
        changes="plans",
        in_sidebar="never",
    )
    tolerance: float = setting(
        0.01,
        Number(0, 1, step=0.005),
        N_("Need that may be given up"),
        N_("Of the whole need, against the plan that meets the most."),
        unit=SHARE,
        changes="plans",
    )


@dataclass(frozen=True, kw_only=True)
class Assumptions(Part):
    """How people behave, and what centres hold and cost."""

    behaviour: Behaviour = setting(
        "equilibrium",
        Choice(BEHAVIOURS),
        N_("How people choose"),
        N_("With the nearest centre, everyone walks up to 6 km, and half up to 15 km."),
        in_sidebar="expert",
    )
    reach_km: float = setting(
        1400 / 58,
        Number(0.001, 100_000),
        N_("Longest walk for a full ration"),
        N_("Nobody walks farther for a full ration. For half a ration, they walk half as far."),
        unit="km",
        in_sidebar="expert",
    )
    need: float = setting(
        1.0,
        Number(1e-6, 1e6, step=0.5),
        N_("Need per person"),
        N_("What one person should get in one distribution."),
        unit=SUPPLY,
    )
    capacity_factor: float = setting(
        3.0,
        Number(0, 1e6, step=0.5),
        N_("Capacity per resident"),
        N_("A site holds this much for each person of its village."),
        unit=SUPPLY,
        in_sidebar="expert",
    )
    unit_cost: float = setting(
        20.0,
        Number(0, 1e9),
        N_("Cost per unit of supply"),
        N_("A centre costs this for each unit that it can hold."),
        unit=MONEY,
    )
    fixed_cost: float = setting(
        0.0,
        Number(),
        N_("Cost of opening a centre"),
        N_("Added to the cost of each centre, whatever its size."),
        unit=MONEY,
    )
    detour: float = setting(
        1.3,
        Number(1, 100, step=0.1),
        N_("Detour factor"),
        N_(
            "A walk across country is this many times the straight line. Unused with "
            "a distance table."
        ),
        in_sidebar="expert",
    )


@dataclass(frozen=True, kw_only=True)
class Limits(Part):
    """What every plan must respect. None is no limit."""

    max_centres: int | None = setting(
        None,
        Number(whole=True),
        N_("Most centres"),
        N_("For example, the number of teams that you have."),
    )
    max_walk_km: float | None = setting(
        None,
        Number(0, 100_000),
        N_("Farthest from a centre"),
        N_("Unless you set this or a number of centres, it is 10 km, as UNHCR advises."),
        unit="km",
        changes="plans",
    )
    max_centre_people: int | None = setting(
        None,
        Number(1, whole=True, step=500),
        N_("Most people at a centre"),
        N_("No more people than this are registered at one centre."),
        changes="plans",
    )
    max_days: int | None = setting(
        None,
        Number(1, 1000, whole=True),
        N_("Days to finish within"),
        N_("No centre gets more people than it can serve in this many days."),
        changes="plans",
    )
    max_centre_capacity: float | None = setting(
        None,
        Number(),
        N_("Largest centre"),
        N_("No centre holds more than this. Sites whose given size is larger are left out."),
        unit=SUPPLY,
    )
    max_total_capacity: float | None = setting(
        None,
        Number(),
        N_("Stock on hand"),
        N_("The most that all centres together may hold."),
        unit=SUPPLY,
    )
    max_uncovered: float | None = setting(
        None,
        Number(),
        N_("Most uncovered need"),
        N_("Plans that leave more need unmet do not fit."),
        unit=SUPPLY,
        changes="plans",
        in_sidebar="expert",
    )
    must_open: tuple[str, ...] = setting(
        (), SiteIds(), N_("Must open"), N_("These sites are in every plan.")
    )
    exclude: tuple[str, ...] = setting(
        (), SiteIds(), N_("Exclude"), N_("These sites are in no plan.")
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if both := sorted(set(self.must_open) & set(self.exclude)):
            message = _("“Must open” and “Exclude” both name {ids}. Remove it from one of them.")
            raise InputError(message.format(ids=listing(both)))


@dataclass(frozen=True, kw_only=True)
class Solving(Part):
    """How plans are scored and how the front is found."""

    solver: str = setting(
        "exact",
        Choice(_SOLVERS),
        N_("How flows are found"),
        N_("Frank-Wolfe is the thesis's method. Its figures are estimates."),
        in_sidebar="expert",
    )
    steps: int | None = setting(
        None,
        Number(1, 1e6, whole=True, step=10),
        N_("Frank-Wolfe steps"),
        N_("Frank-Wolfe stops after this many steps: 100 if it has no other rule."),
        in_sidebar="expert",
    )
    flow_tolerance: float | None = setting(
        None,
        Number(1e-9),
        N_("Frank-Wolfe flow tolerance"),
        N_("Frank-Wolfe stops once no flow changes by this many people."),
        in_sidebar="never",
    )
    gap_tolerance: float | None = setting(
        None,
        Number(1e-9, 1),
        N_("Frank-Wolfe gap tolerance"),
        N_("Frank-Wolfe stops once its relative gap is below this share."),
        in_sidebar="never",
    )
    method: str = setting(
        "auto",
        Choice(_METHODS),
        N_("How plans are found"),
        N_("Automatic proves the best plans when it can, and else searches."),
        in_sidebar="expert",
    )
    time_limit: float | None = setting(
        None,
        Number(0.001, 1e7, step=10),
        N_("Time limit"),
        N_("Solving then stops, and gives the best plans so far."),
        unit="s",
        in_sidebar="expert",
    )
    max_evaluations: int | None = setting(
        None,
        Number(1, whole=True),
        N_("Most plans to score"),
        N_("With this, a seed and no time limit, a search repeats exactly."),
        in_sidebar="never",
    )
    seed: int = setting(
        0,
        Number(0, 2**32 - 1, whole=True),
        N_("Seed of the search"),
        N_("Another seed makes the search try other plans."),
        in_sidebar="never",
    )


@dataclass(frozen=True, kw_only=True)
class Labels(Part):
    """How money and supply are named and weighed."""

    currency: str = setting("", Text(), N_("Currency"), N_("For example FCFA"), changes="words")
    unit: str = setting(
        "", Text(), N_("Name of the supply unit"), N_("For example kits"), changes="words"
    )
    kg_per_unit: float | None = setting(
        None,
        Number(1e-6, 1e6),
        N_("Weight of a unit"),
        N_("Gives the stock in kilograms and tonnes."),
        unit="kg",
        changes="words",
    )
    ration_days: int | None = setting(
        None,
        Number(1, 366, whole=True),
        N_("Days of ration"),
        N_("Each person's need is a food ration for this many days."),
        changes="words",
    )


@dataclass(frozen=True, kw_only=True)
class Supply(Part):
    """What is given, how much there is and its price, in the planner's own terms.

    Those that stand for a setting in plain units keep it up to date, and change results only so.
    """

    ration: tuple[Commodity, ...] = setting(
        (),
        Commodities(),
        N_("Ration"),
        N_("Each commodity, its grams a person a day and its kilograms a pack. By default, WFP's."),
        changes="words",
    )
    kits_per_household: float | None = setting(
        None,
        Number(0.001, 1000),
        N_("Kits for each household"),
        N_("The supply is then counted in kits."),
        changes="words",
        stands_for="need",
    )
    people_per_household: float = setting(
        5.0,
        Number(1, 100, step=0.5),
        N_("People in a household"),
        N_("Five is only a common figure. Give your own."),
        changes="words",
    )
    stock_tonnes: float | None = setting(
        None,
        Number(0, 1e8),
        N_("Stock on hand"),
        N_("All that there is to hand out, by weight."),
        unit="t",
        changes="words",
        stands_for="max_total_capacity",
    )
    cost_per_tonne: float | None = setting(
        None,
        Number(0, 1e12),
        N_("Cost of a tonne"),
        N_("The price of the supply, by weight."),
        unit=MONEY,
        changes="words",
        stands_for="unit_cost",
    )
    cost_per_person_month: float | None = setting(
        None,
        Number(0, 1e9),
        N_("Cost of a person's month"),
        N_("The price of one person's ration for 30 days."),
        unit=MONEY,
        changes="words",
        stands_for="unit_cost",
    )


@dataclass(frozen=True, kw_only=True)
class Delivery(Part):
    """How a plan is carried out. The defaults are from published practice: see docs/field.md."""

    people_per_day: int = setting(
        2500,
        Number(1, 1e7, whole=True, step=100),
        N_("People a centre serves in a day"),
        N_("The default is 500 families of five, after the Finnish Red Cross."),
        changes="plans",
        in_sidebar="never",
    )
    start_date: date | None = setting(
        None,
        Day(),
        N_("First day"),
        N_("Gives the calendar its dates."),
        changes="words",
        in_sidebar="never",
    )
    truck_tonnes: float = setting(
        7.0,
        Number(0.01, 1000, step=0.5),
        N_("Load of a truck"),
        N_("The default is what an 8 t truck carries on poor roads, after CARE."),
        unit="t",
        changes="words",
        in_sidebar="never",
    )
