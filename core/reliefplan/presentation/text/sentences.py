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
    count, met = len(plan.open), _need_met(outcome)
    if plan.status == "evaluated":
        return ngettext(
            "{takes}, the {count} centre that you picked meets {met}.",
            "{takes}, the {count} centres that you picked meet {met}.",
            count,
            takes=_what_it_takes(outcome),
            met=met,
        )
    if scenario.has_amount:
        return ngettext(
            "{takes}, {count} centre meets {met}.",
            "{takes}, {count} centres meet {met}.",
            count,
            takes=_what_it_takes(outcome),
            met=met,
        )
    stock = _stock_to_send(outcome)
    if amounts.shows_money(scenario):
        stock = _("{stock}, for {cost},", stock=stock, cost=money(plan.cost, scenario))
    centres = words.centres(count)
    return _("It takes {stock} at {centres} to meet {met}.", stock=stock, centres=centres, met=met)


def _need_met(outcome: Outcome) -> str:
    """A share of the need for food means nothing without its days."""
    share = percent(outcome.measures.need_met)
    if (days := outcome.scenario.labels.ration_days) is None:
        return _("{share} of the need", share=share)
    return ngettext(
        "{share} of the need for {count} day",
        "{share} of the need for {count} days",
        days,
        share=share,
    )


def _what_it_takes(outcome: Outcome) -> str:
    """Name the cost or the stock to send, beside the amount that the planner gave."""
    plan, scenario = outcome.plan, outcome.scenario
    if amounts.shows_money(scenario):
        cost = money(plan.cost, scenario)
        if scenario.budget is None or plan.status == "evaluated":
            return _("For {cost}", cost=cost)
        return _("For {cost} of your {budget}", cost=cost, budget=money(scenario.budget, scenario))
    stock, on_hand = _stock_to_send(outcome), scenario.limits.max_total_capacity
    sent = loading_of(outcome).units.sum()  # a picked plan may take more than there is
    if on_hand is None or sent > on_hand or supply(on_hand, scenario) == stock:
        return _("With {stock}", stock=stock)
    return _("With {stock} of your {on_hand}", stock=stock, on_hand=supply(on_hand, scenario))


def _stock_to_send(outcome: Outcome) -> str:
    return supply(loading_of(outcome).units.sum(), outcome.scenario)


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
