"""Plans that are nearly as efficient as the best, and better in another way."""

from dataclasses import dataclass

from reliefplan.analysis.evaluation import required_budget
from reliefplan.language import _
from reliefplan.model import InputError, Plan, Scenario
from reliefplan.optimise import near_best
from reliefplan.optimise.control import Control

USUAL_TOLERANCE = 0.01


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    """The site ids of three plans within the budget, the limits and the tolerance."""

    fewest_centres: tuple[str, ...]
    shortest_walk: tuple[str, ...]
    best_worst_served: tuple[str, ...]
    found: int
    """How many plans within the tolerance were seen."""
    complete: bool
    """Whether all were seen, so that each of the three is the best of its kind."""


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
    found = near_best(problem, limits, budget, best, slack, scenario.solving, control)
    return Alternatives(**found._asdict())
