"""What is said of a plan's quality, whichever aim it came from."""

from reliefplan.aims import aim_behind
from reliefplan.aims.definition import Ask
from reliefplan.aims.kept_centres import KeptPlan
from reliefplan.aims.settings_in_use import lacks_price
from reliefplan.analysis.against_front import standing
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, Plan, Scenario
from reliefplan.presentation.text import (
    advice,
    amounts,
    closure_text,
    field_text,
    round_text,
    sentences,
)
from reliefplan.presentation.text.claims import Claim


def claim_of(scenario: Scenario, plan: Plan, front: Front | None = None) -> Claim:
    """Say how good a plan is: how sure its proof is, or how it stands if it was picked."""
    aim = aim_behind(plan)
    if plan.status != "evaluated":
        return aim.claim(scenario, plan)
    if isinstance(plan, KeptPlan):
        return round_text.kept_claim(scenario)
    if front is None or not aim.has_front:
        return Claim(_("Picked by hand"), "")
    place = standing(front, plan.cost, plan.uncovered)
    return Claim(_("Picked by hand"), sentences.verdict(scenario, place))


def warnings(outcome: Outcome, ask: Ask, *, with_routes: bool = True) -> list[str]:
    """Return what makes the plan's figures less sure, or less complete, than they look."""
    of_data = advice.on_the_data(outcome.scenario, with_routes=with_routes)
    notes = [*aim_behind(outcome.plan).warnings(outcome, ask), *of_data]
    notes += closure_text.centre_warnings(outcome.flows) + field_text.warnings(outcome)
    if lacks_price(outcome.scenario):
        cost = amounts.money(outcome.scenario.assumptions.unit_cost, outcome.scenario)
        message = _(
            "No price was given, so a unit is taken to cost {cost}. That is only a default."
        )
        notes.append(message.format(cost=cost))
    return notes


def remark(outcome: Outcome) -> str:
    return aim_behind(outcome.plan).remark(outcome)
