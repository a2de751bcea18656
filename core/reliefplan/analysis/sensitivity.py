"""The thesis's four experiments: how the front and the best plan follow an assumption."""

import contextlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reliefplan.analysis.evaluation import FindFront
from reliefplan.language import _
from reliefplan.model import Front, InputError, NoPlanError, Plan, Scenario
from reliefplan.model.limits import check_limits
from reliefplan.model.values import check_choice
from reliefplan.optimise.control import Control

THESIS_VALUES = {
    "travel_weight": (0.1, 0.58, 2.0),
    "shortage_price": (100.0, 1400.0, 3000.0),
    "capacity_factor": (2.0, 3.0, 4.0, 6.0),
    "need": (0.5, 1.0, 2.0),
}
_USUAL_TRAVEL_WEIGHT = 0.58
_USUAL_SHORTAGE_PRICE = 1400


@dataclass(frozen=True, kw_only=True)
class Variant:
    """One value of an experiment. Without a budget, or if nothing fits, there is no plan."""

    value: float
    scenario: Scenario
    front: Front | None
    plan: Plan | None


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    experiment: str
    variants: tuple[Variant, ...]

    @property
    def times_open(self) -> dict[str, int]:
        """In how many of the plans each site is a centre, most often first."""
        plans = (variant.plan for variant in self.variants if variant.plan)
        return dict(Counter(site for plan in plans for site in plan.open).most_common())

    @property
    def always_open(self) -> tuple[str, ...]:
        """The centres that all of the plans share."""
        plans = sum(variant.plan is not None for variant in self.variants)
        return tuple(site for site, times in self.times_open.items() if times == plans)


def varied(scenario: Scenario, experiment: str, value: float) -> Scenario:
    """Apply one value. The reach follows shortage price × need / travel weight.

    The scenario's own reach and need stand for the thesis's middle values, so that the default
    assumptions repeat its experiments exactly.
    """
    check_choice(experiment, _("The experiment"), tuple(THESIS_VALUES))
    if not value > 0:
        raise InputError(_("Each value to try must be above 0."))
    reach, need = scenario.assumptions.reach_km, scenario.assumptions.need
    if experiment == "travel_weight":
        return scenario.with_settings(reach_km=reach * (_USUAL_TRAVEL_WEIGHT / value))
    if experiment == "shortage_price":
        return scenario.with_settings(reach_km=reach * (value / _USUAL_SHORTAGE_PRICE))
    if experiment == "need":
        # The stock and the price stay as they are in units, however they were given.
        held = {name: scenario.setting(name) for name in scenario.derived_settings()}
        return scenario.with_settings(**held | {"need": need * value, "reach_km": reach * value})
    return scenario.with_settings(capacity_factor=value)


def solve_variants(
    scenario: Scenario,
    experiment: str,
    values: Sequence[float],
    find_front: FindFront,
    control: Control,
) -> list[Front | None]:
    """Return each value's front, or None where the limits leave no plan."""
    scenarios = [varied(scenario, experiment, value) for value in values]
    fronts: list[Front | None] = []
    for done, each in enumerate(scenarios):
        stage = control.stage(done / len(values), (done + 1) / len(values))
        # Only the capacity factor bears on the limits. Any other clash is the scenario's own.
        is_ruled_out = experiment == "capacity_factor" and not _limits_allow_a_plan(each)
        fronts.append(None if is_ruled_out else find_front(each, stage))
    return fronts


def _limits_allow_a_plan(scenario: Scenario) -> bool:
    try:
        check_limits(scenario.problem, scenario.limits)
    except (NoPlanError, InputError):
        return False
    return True


def sensitivity_of(
    scenario: Scenario,
    experiment: str,
    values: Sequence[float],
    fronts: Sequence[Front | None],
    find_plan: Callable[[Scenario, Front | None, Control], Plan | None],
    control: Control,
) -> Sensitivity:
    """Find each value's plan for the scenario's budget and aim."""
    variants = []
    for done, (value, front) in enumerate(zip(values, fronts, strict=True)):
        each, plan = varied(scenario, experiment, value), None
        stage = control.stage(done / len(values), (done + 1) / len(values))
        with contextlib.suppress(NoPlanError):
            plan = find_plan(each, front, stage)
        variants.append(Variant(value=value, scenario=each, front=front, plan=plan))
    return Sensitivity(experiment=experiment, variants=tuple(variants))
