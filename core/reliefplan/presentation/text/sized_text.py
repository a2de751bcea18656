"""What is said of a sized plan: how short its walks are, and why it has so many centres."""

import math
from dataclasses import replace

import numpy as np

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, percent
from reliefplan.model import Limits, Plan, Scenario
from reliefplan.optimise.sizing import USUAL_WALK_KM, far_villages, has_usual_walk, keeps_usual_walk
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.presentation.text import amounts, claims, words
from reliefplan.presentation.text.claims import Claim
from reliefplan.presentation.text.words import km

_WIDEST_TELLING_GAP = 0.5


def gap_badge(walk_gap: float) -> str:
    """A very weak bound, as in "within 100% of the shortest", would only sound like praise."""
    if walk_gap > _WIDEST_TELLING_GAP:
        return _("Best found")
    return _("Walks within {share} of the shortest", share=rounded_up(walk_gap))


def claim(scenario: Scenario, plan: Plan) -> Claim:
    if plan.walk_gap is None:
        return claims.best_found(
            _("It is the best balance of walks and shares found, though not proven.")
        )
    problem, limits, share = scenario.problem, scenario.limits, rounded_up(plan.walk_gap)
    if plan.walk_gap:
        badge = gap_badge(plan.walk_gap)
        said = _(
            "As many other sites could shorten the mean walk to the nearest centre by {share} at "
            "most.",
            share=share,
        )
    else:
        badge = _("Proven: shortest walks")
        said = _("No other choice of as many sites has a shorter mean walk to the nearest centre.")
    notes, reach = [said], scenario.assumptions.reach_km
    has_empty_sites = any(site.capacity == 0 for site in scenario.area.sites)
    if keeps_usual_walk(problem, limits, plan):
        notes.append(usual_limit())
    if has_empty_sites or replace(limits, max_centres=None, max_total_capacity=None) != Limits():
        notes.append(_("That holds within your limits."))
    nearest = nearest_centres(problem, scenario.area.site_indices(plan.open))[1]
    if (nearest[problem.people > 0] > reach).any():
        notes.append(_("In that mean, a walk of over {km} counts as {km}.", km=km(reach)))
    return Claim(badge, " ".join(notes), is_proven=not plan.walk_gap)


def rounded_up(share: float) -> str:
    return percent(math.ceil(round(share * 1e4, 6)) / 1e4, 2)


def usual_limit() -> str:
    return _("That is with walks held to {distance} where they can be.", distance=km(USUAL_WALK_KM))


def why_so_many(outcome: Outcome) -> str:
    """Say what set a sized plan's number of centres, unless the planner did."""
    scenario, limits, flows = outcome.scenario, outcome.scenario.limits, outcome.flows
    if len(outcome.plan.open) == limits.max_centres:
        return ""
    if scenario.problem.opening_cost.any():
        return _("This number gives the best balance found, since each centre costs money to open.")
    if limits.max_centres is not None:
        shortest = flows.walks.to_nearest_site()
        if np.allclose(flows.km, shortest[flows.village]) and not flows.at_home.any():
            return _("More centres would shorten no walk.")
        return _("No plan found does better with more centres.")
    has_room_limit = flows.register is not None and bool(
        limits.max_centre_people
        or limits.max_days
        or limits.max_centre_capacity
        or any(site.capacity for site in scenario.area.sites)
    )
    if outcome.plan.walk_gap is None or has_room_limit:
        return _("It takes this many centres to have room and keep the walks short.")
    if has_usual_walk(limits) and not keeps_usual_walk(scenario.problem, limits, outcome.plan):
        return _("With so little stock, nobody would come to further centres.")
    distance = km(USUAL_WALK_KM if limits.max_walk_km is None else limits.max_walk_km)
    if outcome.plan.status == "proven":
        return _("No fewer centres bring the villages within {distance}.", distance=distance)
    return _(
        "No fewer centres were found that bring the villages within {distance}.", distance=distance
    )


def price_of_usual_walk(scenario: Scenario, rival: Plan) -> str:
    """Say how much more need a plan meets that does not keep to the usual limit on walks."""
    return ngettext(
        "The default limit of {distance} on walks takes much of the budget. With “Most centres” at "
        "{count} and no limit on walks, that centre meets {share} of the need.",
        "The default limit of {distance} on walks takes much of the budget. With “Most centres” at "
        "{count} and no limit on walks, those centres meet {share} of the need.",
        len(rival.open),
        distance=km(USUAL_WALK_KM),
        share=percent(1 - rival.uncovered / scenario.problem.total_need),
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
    has_own_costs = any(site.cost for site in scenario.area.sites)
    if has_own_costs and scenario.assumptions.unit_cost and amounts.shows_money(scenario):
        notes.append(
            _(
                "A site's own cost is taken as the cost of opening it, and its stock is paid on "
                "top, at {cost} a unit. If your costs include the stock, set that to 0.",
                cost=amounts.money(scenario.assumptions.unit_cost, scenario),
            )
        )
    return notes
