"""Sentences that compare the two behaviours."""

import numpy as np

from reliefplan.analysis.comparison import ComparedPlan, Comparison, GainCurve
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, percent
from reliefplan.model import TOLERANCE, Scenario
from reliefplan.presentation.text import amounts


def named_plans(comparison: Comparison) -> dict[str, ComparedPlan]:
    return {
        _("Equilibrium plan"): comparison.equilibrium_plan,
        _("Nearest-centre plan"): comparison.nearest_plan,
        _("Cautious plan"): comparison.cautious_plan,
    }


def conditions() -> tuple[str, str]:
    return _("If people weigh the crowd"), _("If people go to the nearest")


def _both_amounts(scenario: Scenario, ours: float, theirs: float) -> dict[str, str]:
    return {
        "ours": amounts.supply(ours, scenario),
        "theirs": amounts.supply_again(theirs, scenario),
    }


def finding(scenario: Scenario, comparison: Comparison) -> str:
    ours = comparison.equilibrium_plan.uncovered_if_equilibrium
    theirs = comparison.nearest_plan.uncovered_if_equilibrium
    values = _both_amounts(scenario, ours, theirs)
    if abs(theirs - ours) <= TOLERANCE:
        return _("If people weigh the crowd, both plans leave {ours} uncovered.", **values)
    sentence = _(
        "If people weigh the crowd, the equilibrium plan leaves {ours} uncovered and the "
        "nearest-centre plan {theirs}.",
        **values,
    )
    if ours < theirs:
        sentence += " " + _("That is {share} less.", share=percent(1 - ours / theirs))
    return sentence


def caution(scenario: Scenario, comparison: Comparison) -> str:
    """Give the other side: the same plans if people go to the nearest centre."""
    ours = comparison.equilibrium_plan.uncovered_if_nearest
    theirs = comparison.nearest_plan.uncovered_if_nearest
    values = _both_amounts(scenario, ours, theirs)
    if ours <= theirs + TOLERANCE:
        return _("If they go to the nearest centre, it does no worse: it leaves {ours}.", **values)
    return _(
        "But if they go to the nearest centre, the equilibrium plan does worse: it leaves {ours} "
        "against {theirs}.",
        **values,
    )


def robustness(if_equilibrium: Outcome, if_nearest: Outcome) -> str:
    """Say how far a plan's result depends on how people choose."""
    return _(
        "Your plan leaves {crowd} uncovered if people weigh the crowd, and {nearest} if they go "
        "to the nearest centre.",
        crowd=amounts.supply(if_equilibrium.plan.uncovered, if_equilibrium.scenario),
        nearest=amounts.supply_again(if_nearest.plan.uncovered, if_nearest.scenario),
    )


def cautious_finding(scenario: Scenario, comparison: Comparison) -> str:
    regret = _regret(comparison.cautious_plan, comparison)
    return _(
        "Whichever way people choose, the cautious plan leaves at most {regret} more than the "
        "plan made for that behaviour.",
        regret=amounts.gap(regret, scenario),
    )


def _regret(plan: ComparedPlan, comparison: Comparison) -> float:
    return max(
        0.0,
        plan.uncovered_if_equilibrium - comparison.equilibrium_plan.uncovered_if_equilibrium,
        plan.uncovered_if_nearest - comparison.nearest_plan.uncovered_if_nearest,
    )


def gain_finding(scenario: Scenario, curve: GainCurve) -> str:
    most = int(curve.gain.argmax())
    if curve.gain[most] <= TOLERANCE:
        return _("At the budgets tried, planning for the crowd gains nothing in this area.")
    return _(
        "If people weigh the crowd, planning for it leaves up to {gain} less uncovered, with "
        "{budget}.",
        gain=amounts.supply(curve.gain[most], scenario),
        budget=amounts.cost(curve.budgets[most], scenario),
    )


def named_curves(curve: GainCurve) -> dict[str, np.ndarray]:
    return {
        _("Equilibrium front"): curve.equilibrium,
        _("Nearest-centre front"): curve.nearest,
        _("Nearest-centre plans, if people weigh the crowd"): curve.nearest_if_equilibrium,
    }
