"""The thesis's experiments under the aim in force, in two steps that a page keeps apart."""

from collections.abc import Sequence

from reliefplan.aims import aim_of
from reliefplan.aims.plans import plan_for_aim
from reliefplan.analysis.sensitivity import Sensitivity, sensitivity_of, solve_variants
from reliefplan.model import Front, Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import whole_front


def varied_fronts(
    scenario: Scenario, experiment: str, values: Sequence[float], control: Control
) -> list[Front | None]:
    """Return each value's front, or None where the aim has none or the limits leave no plan."""
    if not aim_of(scenario).has_front:
        return [None] * len(values)
    return solve_variants(scenario, experiment, values, whole_front, control)


def varied_plans(
    scenario: Scenario,
    experiment: str,
    values: Sequence[float],
    fronts: Sequence[Front | None],
    control: Control,
    with_plans: bool = True,
) -> Sensitivity:
    def find_plan(each: Scenario, front: Front | None, stage: Control) -> Plan | None:
        if not with_plans or (aim_of(each).has_front and front is None):
            return None
        return plan_for_aim(each, front, stage)

    return sensitivity_of(scenario, experiment, values, fronts, find_plan, control)
