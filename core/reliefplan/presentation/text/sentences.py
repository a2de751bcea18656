"""What is said about a plan or a front, the same wherever it is shown."""

from reliefplan.analysis.against_front import Standing
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.stress import Stress
from reliefplan.language import _, amount, ngettext, percent
from reliefplan.model import Front, Scenario
from reliefplan.model.scenario import SETTINGS
from reliefplan.presentation.text.words import (
    gap,
    money,
    site_name,
    supply,
    unit,
)


def recommendation(outcome: Outcome) -> str:
    """Say what a plan costs and achieves."""
    plan, scenario, budget = outcome.plan, outcome.scenario, outcome.scenario.budget
    values = {"cost": money(plan.cost, scenario), "share": percent(outcome.measures.need_met)}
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
        budget=money(budget, scenario),
        **values,
    )


def uses_frank_wolfe(scenario: Scenario) -> bool:
    return scenario.solving.solver != "exact" and scenario.assumptions.behaviour == "equilibrium"


def has_limits(scenario: Scenario) -> bool:
    """Return whether any limit bears on a front."""
    changed = scenario.changed_settings()
    return any(
        SETTINGS[name].changes == "fronts" for name in vars(scenario.limits).keys() & changed
    )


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
    return _("at most {gap} from the best", gap=gap(units, scenario))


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
        gap=gap(front.largest_gap, scenario),
    )
    if front.thinned:
        summary += " " + _("It was thinned: similar plans were left out to keep it usable.")
    return summary


def harm(scenario: Scenario, stress: Stress, site: str) -> str:
    return _(
        "The centre at {site} makes things worse, by drawing people from centres with supply "
        "to spare. Without it, {without} would be uncovered instead of {planned}.",
        site=site_name(scenario.area, site),
        without=supply(stress.without[site], scenario),
        planned=amount(stress.as_planned),
    )


def verdict(scenario: Scenario, standing: Standing) -> str:
    """Say how a picked plan stands against the front."""
    if standing.extra_need_met:
        return _(
            "The same money could meet {gain} more {unit} of need.",
            gain=amount(standing.extra_need_met),
            unit=unit(scenario),
        )
    if standing.saving:
        return _(
            "The same need could be met for {saving} less.", saving=money(standing.saving, scenario)
        )
    if standing.same_money and standing.same_money.status == "proven":
        if not has_limits(scenario):
            return _("No plan with these centre sizes meets more need for the same money.")
        return _("No plan within your limits meets more need for the same money.")
    return _("No plan found meets more need for the same money.")
