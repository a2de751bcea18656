"""What is said about a plan or a front, the same wherever it is shown."""

from reliefplan.analysis.evaluation import Standing
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.stress import Stress
from reliefplan.language import _, amount, ngettext, number, percent
from reliefplan.model import Front, Limits, Plan, Scenario
from reliefplan.presentation.text.words import (
    centres,
    gap,
    km,
    money,
    people,
    site_name,
    supply,
    unit,
    weight,
)
from reliefplan.walks import are_estimated


def recommendation(outcome: Outcome) -> str:
    """Say what a plan costs and achieves."""
    plan, labels, budget = outcome.plan, outcome.scenario.labels, outcome.scenario.budget
    values = {"cost": money(plan.cost, labels), "share": percent(outcome.measures.need_met)}
    if plan.status == "evaluated" or budget is None:
        return ngettext(
            "For {cost}, the {count} centre that you picked meets {share} of the need.",
            "For {cost}, the {count} centres that you picked meet {share} of the need.",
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


def certainty(scenario: Scenario, plan: Plan) -> str:
    """Say how sure it is that a plan from the front is the best."""
    if uses_frank_wolfe(scenario):
        return _("These are Frank-Wolfe estimates, so the plan is not proven best.")
    if plan.status == "proven":
        if scenario.limits == Limits():
            return _("No plan within this budget does better.")
        return _("No plan within this budget and your limits does better.")
    if not plan.gap:
        return _("No plan within this budget meets more need, but a cheaper one may do as well.")
    return _(
        "It is not proven best, but it is at most {gap} from the best.",
        gap=gap(plan.gap, scenario.labels),
    )


def proof(scenario: Scenario, status: str, units: float) -> str:
    """Say in a few words whether a plan is the best at what it was chosen for."""
    if status == "proven":
        return _("proven best")
    if uses_frank_wolfe(scenario):
        return _("estimate")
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
        if scenario.limits == Limits():
            return _("No plan does better for the same money.")
        return _("No plan within your limits does better for the same money.")
    return _("No plan found does better for the same money.")


def key_figures(outcome: Outcome) -> list[tuple[str, str, str]]:
    """Return the headline figures, each as a label, a value and a note."""
    flows, measures, labels = outcome.flows, outcome.measures, outcome.scenario.labels
    stock = float(flows.stock.sum())
    sent = weight(stock, labels.kg_per_unit) if labels.kg_per_unit else supply(stock, labels)
    estimated = are_estimated(outcome.scenario.area)
    return [
        (_("Cost"), money(flows.cost, labels), centres(len(flows.open))),
        (
            _("Need met"),
            percent(measures.need_met),
            _("{supply} uncovered", supply=supply(flows.uncovered, labels)),
        ),
        (
            _("Stay home"),
            people(measures.people_at_home),
            _("of {total}", total=number(flows.problem.people.sum())),
        ),
        (_("Unused supply"), supply(flows.unused, labels), _("{supply} to send", supply=sent)),
        (
            _("Mean walk"),
            km(measures.mean_walk_km),
            _("one way, estimated") if estimated else _("one way"),
        ),
    ]


def fairness_figures(outcome: Outcome) -> list[tuple[str, str, str]]:
    measures = outcome.measures
    return [
        (_("Worst-served village"), percent(measures.worst_share, 0), _("of its need is met")),
        (
            _("Under half a ration"),
            people(measures.people_under_half_ration),
            _("with those who stay home"),
        ),
        (
            _("Longest walk"),
            km(measures.longest_walk_km),
            _("mean {walk}", walk=km(measures.mean_walk_km)),
        ),
        (
            _("Walk over {distance}", distance=km(measures.far_km)),
            people(measures.people_walking_far),
            _("one way"),
        ),
    ]
