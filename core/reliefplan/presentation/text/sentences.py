"""What is said about a plan or a front, the same wherever it is shown."""

import math
from dataclasses import replace

from reliefplan.analysis.against_front import Standing, standing
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.stress import Stress
from reliefplan.language import _, amount, ngettext, percent
from reliefplan.model import Front, Limits, Plan, Scenario
from reliefplan.optimise.sizing import USUAL_WALK_KM, has_usual_walk
from reliefplan.presentation.text.words import (
    gap,
    km,
    money,
    site_name,
    supply,
    unit,
)


def recommendation(outcome: Outcome) -> str:
    """Say what a plan costs and achieves."""
    plan, labels, budget = outcome.plan, outcome.scenario.labels, outcome.scenario.budget
    values = {"cost": money(plan.cost, labels), "share": percent(outcome.measures.need_met)}
    if plan.status == "evaluated":
        return ngettext(
            "For {cost}, the {count} centre that you picked meets {share} of the need.",
            "For {cost}, the {count} centres that you picked meet {share} of the need.",
            len(plan.open),
            **values,
        )
    if budget is None:
        return ngettext(
            "For {cost}, {count} centre meets {share} of the need.",
            "For {cost}, {count} centres meet {share} of the need.",
            len(plan.open),
            **values,
        )
    return ngettext(
        "For {cost} of your {budget}, {count} centre meets {share} of the need.",
        "For {cost} of your {budget}, {count} centres meet {share} of the need.",
        len(plan.open),
        budget=money(budget, labels),
        **values,
    )


def uses_frank_wolfe(scenario: Scenario) -> bool:
    return scenario.solving.solver != "exact" and scenario.assumptions.behaviour == "equilibrium"


def _has_limits(scenario: Scenario) -> bool:
    """Return whether any limit bears on plans with given capacities."""
    return replace(scenario.limits, max_walk_km=None) != Limits()


def certainty(scenario: Scenario, plan: Plan) -> str:
    """Say what a plan is the best at, and how sure that is."""
    if uses_frank_wolfe(scenario):
        return _("These are Frank-Wolfe estimates, so the plan is not proven best.")
    if plan.aim == "sized":
        return _certainty_of_sized(scenario, plan)
    if plan.aim == "balanced":
        return _certainty_of_balanced(scenario, plan)
    if plan.status == "proven":
        if _has_limits(scenario):
            return _("No plan with these centre sizes and your limits meets more need.")
        return _("No plan with these centre sizes meets more need.")
    if not plan.gap:
        return _(
            "No plan with these centre sizes meets more need, but a cheaper one may do as well."
        )
    return _(
        "It is not proven to meet the most need, but it is at most {gap} from the best.",
        gap=gap(plan.gap, scenario.labels),
    )


def _certainty_of_balanced(scenario: Scenario, plan: Plan) -> str:
    if plan.status == "proven":
        message = _("No plan within {share} of the most need met balances walks and shares better.")
    else:
        message = _(
            "Within {share} of the most need met, it is the best balance of walks and shares "
            "found, though not proven."
        )
    return message.format(share=percent(scenario.goal.tolerance, 2))


def _certainty_of_sized(scenario: Scenario, plan: Plan) -> str:
    if plan.walk_gap is None:
        return _("It is the best balance of walks and shares found, though not proven.")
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
    return (near if plan.walk_gap else proven).format(distance=km(USUAL_WALK_KM), share=share)


def proof(scenario: Scenario, status: str, units: float | None) -> str:
    """Say in a few words whether a plan is the best at what it was chosen for."""
    if status == "proven":
        return _("proven best")
    if uses_frank_wolfe(scenario):
        return _("estimate")
    if units is None:
        return _("best found")
    if not units:
        return _("a cheaper plan may do as well")
    return _("at most {gap} from the best", gap=gap(units, scenario.labels))


def front_summary(scenario: Scenario, front: Front) -> str:
    plans = ngettext("{count} plan", "{count} plans", len(front))
    if front.status == "proven":
        return _("The front has {plans} and is proven.", plans=plans)
    if not front.exact_scores:
        return _("The front has {plans}, scored by Frank-Wolfe estimates.", plans=plans)
    summary = _(
        "The front has {plans}. It is not proven, but at no budget is it more than {gap} from "
        "the best.",
        plans=plans,
        gap=gap(front.largest_gap, scenario.labels),
    )
    if front.thinned:
        summary += " " + _("It was thinned: similar plans were left out to keep it usable.")
    return summary


def harm(scenario: Scenario, stress: Stress, site: str) -> str:
    return _(
        "The centre at {site} makes things worse, by drawing people from centres with supply "
        "to spare. Without it, {without} would be uncovered instead of {planned}.",
        site=site_name(scenario.area, site),
        without=supply(stress.without[site], scenario.labels),
        planned=amount(stress.as_planned),
    )


def verdict(scenario: Scenario, standing: Standing) -> str:
    """Say how a picked plan stands against the front."""
    labels = scenario.labels
    if standing.extra_need_met:
        return _(
            "The same money could meet {gain} more {unit} of need.",
            gain=amount(standing.extra_need_met),
            unit=unit(labels),
        )
    if standing.saving:
        return _(
            "The same need could be met for {saving} less.", saving=money(standing.saving, labels)
        )
    if standing.same_money and standing.same_money.status == "proven":
        if not _has_limits(scenario):
            return _("No plan with these centre sizes meets more need for the same money.")
        return _("No plan within your limits meets more need for the same money.")
    return _("No plan found meets more need for the same money.")


def judgement(outcome: Outcome, front: Front | None) -> str:
    """Say how good a plan is: how sure its proof is, or how it stands if it was picked."""
    scenario, plan = outcome.scenario, outcome.plan
    if plan.status != "evaluated":
        return certainty(scenario, plan)
    if front is None or plan.aim == "sized":
        return ""
    return verdict(scenario, standing(front, plan.cost, plan.uncovered))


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
