"""Plans that are nearly as efficient as the best, and better in another way."""

from reliefplan.analysis.evaluation import required_budget
from reliefplan.language import _
from reliefplan.model import InputError, Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.near_best import Alternatives, near_best

USUAL_TOLERANCE = 0.01


def find_alternatives(
    scenario: Scenario, best: Plan, tolerance: float, control: Control
) -> Alternatives:
    """Look among plans that leave at most `tolerance`, a share of the need, more than `best`."""
    if not 0 <= tolerance <= 1:
        raise InputError(_("The tolerance is a share of the need, from 0 to 1."))
    problem, limits = scenario.problem, scenario.limits
    slack = tolerance * problem.total_need
    if limits.max_uncovered is not None:
        slack = max(0.0, min(slack, limits.max_uncovered - best.uncovered))
    budget = required_budget(scenario)
    return near_best(problem, limits, budget, best, slack, scenario.solving, control)
