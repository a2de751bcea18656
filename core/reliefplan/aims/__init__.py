"""The kinds of plan. Each has one definition, with its solver, settings, chart and claim."""

from reliefplan.aims.balanced import Balanced
from reliefplan.aims.definition import Aim
from reliefplan.aims.most_need import MostNeedMet
from reliefplan.aims.registered import Registered
from reliefplan.aims.sized import Sized
from reliefplan.model import PinnedPlan, Plan, Scenario

MOST_NEED_MET, BALANCED, SIZED, REGISTERED = MostNeedMet(), Balanced(), Sized(), Registered()
ALL: tuple[Aim, ...] = MOST_NEED_MET, BALANCED, SIZED, REGISTERED


def _chosen_by(aim: str, registered: bool) -> Aim:
    """Raises LookupError for an aim with no definition, which must never pass for another."""
    given = {"aim": aim, "registered": registered}
    for each in ALL:
        if each.chosen_by.items() <= given.items():
            return each
    raise LookupError(f"the aim {aim!r} has no definition")


def aim_of(scenario: Scenario) -> Aim:
    """Return the aim in force."""
    return _chosen_by(scenario.goal.aim, scenario.goal.registered)


def aim_behind(plan: Plan | PinnedPlan) -> Aim:
    """Return the aim that a plan was made for. A pinned plan shows it only by what it holds."""
    if isinstance(plan, Plan):
        return _chosen_by(plan.aim, plan.register is not None)
    return MOST_NEED_MET if plan.stocks is None else _chosen_by("sized", plan.register is not None)
