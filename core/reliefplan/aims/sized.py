"""Sized: the sites with the shortest walks, each stocked for the people who come to it."""

from types import MappingProxyType
from typing import ClassVar

from reliefplan.aims.definition import Aim, Ask
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_
from reliefplan.model import PinnedPlan, Plan, Scenario
from reliefplan.model.settings import AIMS
from reliefplan.optimise.sizing import has_usual_walk, stocks_for
from reliefplan.planning import questions
from reliefplan.planning.remembered import Question
from reliefplan.presentation.text import claims, sentences, sized_text
from reliefplan.presentation.text.claims import Claim


class Sized(Aim):
    chosen_by = MappingProxyType({"aim": "sized", "registered": False})
    name = AIMS["sized"]
    meaning = N_("Each centre gets the stock for the people nearest to it.")
    settings: ClassVar[tuple[str, ...]] = "max_walk_km", "registered"
    main_settings = "max_centres", "max_walk_km"
    chart = "walks"
    progress_title = N_("Choosing the sites")

    def solver(self, scenario: Scenario, from_front: Plan | None) -> Question[Plan]:
        return questions.sized(scenario)

    def claim(self, scenario: Scenario, plan: Plan) -> Claim:
        if sentences.uses_frank_wolfe(scenario):
            return claims.estimate()
        return sized_text.claim(scenario, plan)

    def stocked(self, scenario: Scenario, open: tuple[str, ...]) -> PinnedPlan:
        sites = scenario.area.site_indices(open)
        stocks = stocks_for(scenario.problem, scenario.limits, scenario.budget, sites)
        return PinnedPlan("", tuple(stocks), tuple(stocks.values()))

    def warnings(self, outcome: Outcome, ask: Ask) -> list[str]:
        scenario, plan, notes = outcome.scenario, outcome.plan, sized_text.warnings(outcome)
        may_cost_much = scenario.budget is not None and scenario.problem.opening_cost.any()
        if may_cost_much and has_usual_walk(scenario.limits) and plan.status != "evaluated":
            rivals = ask(questions.without_usual_walk(scenario, plan)) or ()
            notes += [sized_text.price_of_usual_walk(scenario, rival) for rival in rivals]
        return notes
