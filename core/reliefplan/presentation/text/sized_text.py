"""What is said of a sized plan: how short its walks are, and why it has so many centres."""

import math
from dataclasses import replace

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, percent
from reliefplan.model import Limits, Plan, Scenario
from reliefplan.optimise.sizing import USUAL_WALK_KM, far_villages, has_usual_walk
from reliefplan.presentation.text import claims, words
from reliefplan.presentation.text.claims import Claim
from reliefplan.presentation.text.words import km


def claim(scenario: Scenario, plan: Plan) -> Claim:
    if plan.walk_gap is None:
        return claims.best_found(
            _("It is the best balance of walks and shares found, though not proven.")
        )
    has_empty_sites = any(site.capacity == 0 for site in scenario.area.sites)
    if has_usual_walk(scenario.limits):
        proven = _(
            "With walks held to {distance}, no other choice of as many sites has a shorter mean."
        )
        near = _(
            "With walks held to {distance}, as many other sites cut the mean by {share} at most."
        )
    elif has_empty_sites or replace(scenario.limits, max_centres=None) != Limits():
        proven = _("Within your limits, no other choice of as many sites has a shorter mean walk.")
        near = _(
            "Within your limits, as many other sites shorten the mean walk by {share} at most."
        )
    else:
        proven = _("No other choice of as many sites has a shorter mean walk.")
        near = _("As many other sites could shorten the mean walk by {share} at most.")
    share = percent(math.ceil(round(plan.walk_gap * 1e4, 6)) / 1e4, 2)
    explanation = (near if plan.walk_gap else proven).format(
        distance=km(USUAL_WALK_KM), share=share
    )
    if plan.walk_gap:
        return Claim(_("Walks within {share} of the shortest", share=share), explanation)
    return Claim(_("Proven: shortest walks"), explanation, is_proven=True)


def why_so_many(outcome: Outcome) -> str:
    """Say what set a sized plan's number of centres, unless the planner did."""
    scenario, limits = outcome.scenario, outcome.scenario.limits
    if len(outcome.plan.open) == limits.max_centres:
        return ""
    if scenario.problem.opening_cost.any():
        return _("This number gives the best balance found, since each centre costs money to open.")
    if limits.max_centres is not None:
        return _("More centres would shorten no walk.")
    if outcome.plan.walk_gap is None:
        return _("It takes this many centres to hold the stock and keep the walks short.")
    distance = km(USUAL_WALK_KM if limits.max_walk_km is None else limits.max_walk_km)
    if outcome.plan.status == "proven":
        return _("No fewer centres bring the villages within {distance}.", distance=distance)
    return _(
        "No fewer centres were found that bring the villages within {distance}.", distance=distance
    )


def warnings(outcome: Outcome) -> list[str]:
    """Return what the rules of a sized plan had to assume."""
    scenario, notes = outcome.scenario, []
    if outcome.plan.status != "evaluated" and (
        far := far_villages(scenario.problem, scenario.limits)
    ):
        notes.append(
            _(
                "No candidate site is within {distance} of {villages}.",
                distance=words.km(USUAL_WALK_KM),
                villages=words.village_listing(scenario.area, far),
            )
        )
    if scenario.assumptions.unit_cost and any(site.cost for site in scenario.area.sites):
        notes.append(
            _(
                "A site's own cost is taken as the cost of opening it, and its stock is paid on "
                "top, at {cost} a unit. If your costs include the stock, set that to 0.",
                cost=words.money(scenario.assumptions.unit_cost, scenario),
            )
        )
    return notes
