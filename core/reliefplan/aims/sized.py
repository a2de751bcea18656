"""Sized: the sites with the shortest walks, each stocked for the people who come to it."""

from types import MappingProxyType

from reliefplan.aims.definition import Aim
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_
from reliefplan.model import PinnedPlan, Plan, Scenario
from reliefplan.optimise.sizing import stocks_for
from reliefplan.planning import questions
from reliefplan.planning.remembered import Question
from reliefplan.presentation.text import claims, sentences, sized_text
from reliefplan.presentation.text.claims import Claim


class Sized(Aim):
    chosen_by = MappingProxyType({"aim": "sized", "registered": False})
    name = N_("Sized")
    meaning = N_("Each centre gets the stock for the people nearest to it.")
    settings = "max_walk_km", "registered", "max_centre_people"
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

    def warnings(self, outcome: Outcome) -> list[str]:
        return sized_text.warnings(outcome)
