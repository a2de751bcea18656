"""What a stock means, so that sharing it out is a decision: how many people, for how long."""

import math
from typing import NamedTuple

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, number
from reliefplan.optimise.sizing.stocks import affordable
from reliefplan.presentation.text import amounts, words

_NOISE = 1e-9


class Meaning(NamedTuple):
    text: str = ""
    shorter_days: int | None = None
    """The days for which everyone could get a full ration, if they are fewer than planned."""


def meaning_of_stock(outcome: Outcome) -> Meaning:
    """Say how far a food ration's or kits' stock goes, if it falls short of the need."""
    scenario, problem = outcome.scenario, outcome.flows.problem
    days, units = scenario.labels.ration_days, _stock(outcome)
    share = units / problem.total_need * (1 + _NOISE) if problem.total_need else 1
    if share >= 1:
        return Meaning(_assumed_ration(outcome))
    stock, people = amounts.supply(units, scenario), float(problem.people.sum())
    if scenario.supply.kits_per_household is not None:
        households = people / scenario.supply.people_per_household
        return Meaning(
            _(
                "With {stock}, {served} of about {households} households can be served in full.",
                stock=stock,
                served=number(math.floor(share * households)),
                households=number(households),
            )
        )
    if days is None:
        return Meaning()
    values = {
        "stock": stock,
        "people": words.people(people),
        "some": number(math.floor(share * people)),
        "days": number(days),
    }
    if not (shorter := math.floor(share * days)):
        return Meaning(
            _("{stock} feeds all {people} for under a day, or {some} for {days}.", **values)
        )
    said = ngettext(
        "{stock} feeds all {people} for {count} day, or {some} for {days}.",
        "{stock} feeds all {people} for {count} days, or {some} for {days}.",
        shorter,
        **values,
    )
    return Meaning(said, shorter)


def _stock(outcome: Outcome) -> float:
    """Return the units that there are, whether or not the plan hands them all out."""
    scenario, flows = outcome.scenario, outcome.flows
    if flows.problem.stocks is None and scenario.budget is not None:
        return float(flows.problem.capacity[flows.open_sites].sum())
    opening = flows.problem.opening_cost[flows.open_sites].sum()
    return affordable(scenario.problem, scenario.limits, scenario.budget, opening)


def _assumed_ration(outcome: Outcome) -> str:
    """Without a stock or a budget, the tonnes come from the ration alone, so name it."""
    scenario = outcome.scenario
    if scenario.has_amount or (days := scenario.labels.ration_days) is None:
        return ""
    ration = _("your ration") if scenario.supply.ration else _("WFP's general ration")
    return ngettext(
        "That is {ration} for {count} day. Change the days, or give a stock or a budget.",
        "That is {ration} for {count} days. Change the days, or give a stock or a budget.",
        days,
        ration=ration,
    )
