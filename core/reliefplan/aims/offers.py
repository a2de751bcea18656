"""A better plan to offer beside the one shown. Those who get nothing come first."""

from collections.abc import Callable
from typing import Any, NamedTuple

from reliefplan.aims import BALANCED, MOST_NEED_MET, REGISTERED, aim_behind
from reliefplan.aims.definition import Ask
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.analysis.measures import Outcome
from reliefplan.model import ReliefplanError
from reliefplan.presentation.text import advice


class Offer(NamedTuple):
    text: str
    settings: dict[str, Any]
    """The changes that bring that plan up. There are none if the text only names a problem."""


def offer_for(outcome: Outcome, ask: Ask) -> Offer | None:
    aim, left_out = aim_behind(outcome.plan), round(outcome.measures.people_with_nothing)
    if outcome.plan.status == "evaluated":
        return None
    if aim is REGISTERED:  # its warnings say who has no centre, and why
        return _longer_walks(outcome, ask) if left_out else None
    if aim is MOST_NEED_MET and (plan := ask(BALANCED.solver(outcome.scenario, outcome.plan))):
        balanced = outcome_of(outcome.scenario, plan, outcome.measures.far_km)
        reaches_most = round(balanced.measures.people_with_nothing) <= left_out / 2
        if reaches_most and (kinder := advice.kinder_plan(outcome, balanced)):
            return Offer(kinder, dict(BALANCED.chosen_by))
    if not left_out:
        return None
    return _registered(outcome, ask) or Offer(advice.who_gets_nothing(outcome), {})


def _registered(outcome: Outcome, ask: Ask) -> Offer | None:
    walk = None if aim_behind(outcome.plan).has_front else outcome.scenario.limits.max_walk_km
    settings = {**REGISTERED.chosen_by, "max_centres": len(outcome.plan.open), "max_walk_km": walk}
    return _if_it_reaches_more(outcome, settings, advice.with_a_register, ask)


def _longer_walks(outcome: Outcome, ask: Ask) -> Offer | None:
    if outcome.scenario.limits.max_walk_km is None:
        return None
    settings = {"max_centres": len(outcome.plan.open), "max_walk_km": None}
    return _if_it_reaches_more(outcome, settings, advice.with_longer_walks, ask)


def _if_it_reaches_more(
    outcome: Outcome, settings: dict[str, Any], say: Callable[[float, Outcome], str], ask: Ask
) -> Offer | None:
    """Offer the registered plan for these settings, if fewer people get nothing under it."""
    scenario = outcome.scenario.with_settings(**settings)
    try:
        plan = ask(REGISTERED.solver(scenario, None))
    except ReliefplanError:  # the limits allow no such plan, so there is nothing to offer
        return None
    if plan is None:
        return None
    rival = outcome_of(scenario, plan)
    reached = outcome.measures.people_with_nothing - rival.measures.people_with_nothing
    return Offer(say(reached, rival), settings) if round(reached) >= 1 else None
