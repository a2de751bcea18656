"""Registered: a sized plan in which each village has one centre, and everyone the same share."""

from types import MappingProxyType

from reliefplan.aims.definition import Ask
from reliefplan.aims.sized import Sized
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.register_check import check_register
from reliefplan.language import N_
from reliefplan.model import PinnedPlan, Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import WithoutCentre
from reliefplan.planning import questions
from reliefplan.planning.remembered import Question
from reliefplan.presentation.text import register_text
from reliefplan.presentation.text.claims import Claim


class Registered(Sized):
    chosen_by = MappingProxyType({"aim": "sized", "registered": True})
    name = N_("Sized, with a register")
    meaning = N_("Each village is registered at one centre, and everyone gets the same share.")
    settings = *Sized.settings, "max_centre_people", "max_days", "people_per_day", "start_date"

    def solver(self, scenario: Scenario, from_front: Plan | None) -> Question[Plan]:
        return questions.registered(scenario)

    def claim(self, scenario: Scenario, plan: Plan) -> Claim:
        return register_text.claim(scenario, plan)

    def stocked(self, scenario: Scenario, open: tuple[str, ...]) -> PinnedPlan:
        return questions.registered_at(scenario, open).answer(Control())

    def warnings(self, outcome: Outcome, ask: Ask) -> list[str]:
        notes = register_text.unserved_notes(outcome.scenario, unserved(outcome, ask))
        return notes + register_text.held_back(outcome) + super().warnings(outcome, ask)

    def remark(self, outcome: Outcome) -> str:
        return register_text.if_ignored(check_register(outcome.flows))


def unserved(outcome: Outcome, ask: Ask) -> tuple[WithoutCentre, ...]:
    """Return the people who have no centre, if the plan has a register."""
    if outcome.flows.register is None or not outcome.flows.at_home.any():
        return ()
    return ask(questions.unserved(outcome.scenario, outcome.plan)) or ()
