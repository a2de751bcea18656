"""Plans that are nearly as efficient as the best, and better in another way."""

from reliefplan.language import _
from reliefplan.model import InputError, Plan, Scenario
from reliefplan.model.limits import ceiling
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.balanced import balanced_plan
from reliefplan.optimise.one_budget.near_best import Alternatives, near_best

USUAL_TOLERANCE = 0.01


def find_alternatives(
    scenario: Scenario, best: Plan, tolerance: float, control: Control
) -> Alternatives:
    """Look among plans that leave at most `tolerance`, a share of the need, more than `best`."""
    if not 0 <= tolerance <= 1:
        raise InputError(_("The tolerance is a share of the need, from 0 to 1."))
    budget, slack = scenario.spending_limit, _slack(scenario, best, tolerance)
    return near_best(
        scenario.problem, scenario.limits, budget, best, slack, scenario.solving, control
    )


def find_balanced(scenario: Scenario, best: Plan, control: Control) -> Plan:
    """Return the plan of least hardship within the scenario's tolerance of `best`."""
    budget = scenario.spending_limit
    most = best.uncovered + _slack(scenario, best, scenario.goal.tolerance)
    problem, limits = scenario.problem, scenario.limits
    return balanced_plan(problem, limits, budget, best, most, scenario.solving, control)


def _slack(scenario: Scenario, best: Plan, tolerance: float) -> float:
    """Return the units of need that may be given up."""
    allowed = ceiling(scenario.limits.max_uncovered) - best.uncovered
    return max(0.0, min(tolerance * scenario.problem.total_need, allowed))
