"""The plan that was in force in a round, and the three ways of going on from it."""

from reliefplan.aims import aim_of
from reliefplan.aims.plans import plan_for_aim, shown_outcome
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.analysis.measures import FAR_KM
from reliefplan.analysis.way_outcomes import WayOutcome, way_outcome
from reliefplan.model import NoPlanError, PinnedPlan, ReliefplanError, Scenario
from reliefplan.model.earlier_round import WAYS
from reliefplan.optimise.control import Control


def plan_in_force(
    scenario: Scenario, picked: PinnedPlan | None, control: Control
) -> PinnedPlan | None:
    """Return the picked plan, or else the scenario's own. It has none if nothing fits."""
    if picked is None and aim_of(scenario).has_front and not scenario.has_amount:
        return None
    try:
        plan = shown_outcome(scenario, picked, control)[0].plan
    except ReliefplanError:
        return None
    return PinnedPlan(picked.name if picked else "", plan.open, plan.stocks, plan.register)


def three_ways(scenario: Scenario, control: Control, far_km: float = FAR_KM) -> list[WayOutcome]:
    """Return what each way would mean. Raises InputError if there is no earlier plan."""
    found = []
    for step, way in enumerate(WAYS):
        each, stage = scenario.with_way(way), control.stage(step / 3, (step + 1) / 3)
        try:
            found.append(
                way_outcome(way, outcome_of(each, plan_for_aim(each, None, stage), far_km))
            )
        except NoPlanError as error:
            found.append(WayOutcome(way, refusal=str(error)))
    return found
