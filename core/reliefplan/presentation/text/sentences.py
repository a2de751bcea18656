"""What is said about a plan or a front, the same wherever it is shown."""

from reliefplan.analysis.against_front import Standing
from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.stress import Stress
from reliefplan.language import _, ngettext, percent
from reliefplan.model import Front, Scenario
from reliefplan.model.scenario import SETTINGS
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.amounts import gap, money, supply
from reliefplan.presentation.text.words import site_name


def recommendation(outcome: Outcome) -> str:
    """Say who gets nothing, if anyone does, and then what a plan takes and achieves."""
    return f"{nothing_for(outcome)} {_achievement(outcome)}".strip()


def nothing_for(outcome: Outcome) -> str:
    if not (people := round(outcome.measures.people_with_nothing)):
        return ""
    return ngettext("{count} person gets nothing.", "{count} people get nothing.", people)


def _achievement(outcome: Outcome) -> str:
    plan, scenario = outcome.plan, outcome.scenario
    count, share = len(plan.open), percent(outcome.measures.need_met)
    if amounts.shows_money(scenario):
        takes = _("For {cost}", cost=money(plan.cost, scenario))
        if scenario.budget is not None and plan.status != "evaluated":
            values = {
                "cost": money(plan.cost, scenario),
                "budget": money(scenario.budget, scenario),
            }
            takes = _("For {cost} of your {budget}", **values)
    else:
        takes = _("With {stock}", stock=_stock(outcome))
    if plan.status == "evaluated":
        return ngettext(
            "{takes}, the {count} centre that you picked meets {share} of the need.",
            "{takes}, the {count} centres that you picked meet {share} of the need.",
            count,
            takes=takes,
            share=share,
        )
    if not scenario.has_amount:
        stock = _stock(outcome)
        if amounts.shows_money(scenario):
            stock = _("{stock}, for {cost},", stock=stock, cost=money(plan.cost, scenario))
        return _(
            "It takes {stock} at {centres} to meet {share} of the need.",
            stock=stock,
            centres=words.centres(count),
            share=share,
        )
    return ngettext(
        "{takes}, {count} centre meets {share} of the need.",
        "{takes}, {count} centres meet {share} of the need.",
        count,
        takes=takes,
        share=share,
    )


def _stock(outcome: Outcome) -> str:
    """Food is named as it was given, before it is put in packs. Kits and units are whole."""
    loading = loading_of(outcome)
    units = outcome.flows.stock if loading.is_food else loading.units
    return supply(units.sum(), outcome.scenario)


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
        "The front has {plans}. It is not proven, but it is nowhere more than {gap} from the best.",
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
        planned=amounts.supply_again(stress.as_planned, scenario),
    )


def verdict(scenario: Scenario, standing: Standing) -> str:
    """Say how a picked plan stands against the front."""
    if standing.extra_need_met:
        gain = supply(standing.extra_need_met, scenario)
        if amounts.trades_stock(scenario):
            return _("The same stock could meet {gain} more of the need.", gain=gain)
        return _("The same money could meet {gain} more of the need.", gain=gain)
    if standing.saving:
        saving = amounts.cost(standing.saving, scenario)
        return _("The same need could be met for {saving} less.", saving=saving)
    if standing.same_money and standing.same_money.status == "proven":
        if not has_limits(scenario):
            return _("No plan with these centre sizes meets more need with as much.")
        return _("No plan within your limits meets more need with as much.")
    return _("No plan found meets more need with as much.")
