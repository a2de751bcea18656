"""Balanced: the plan of least hardship among those that meet nearly the most need."""

from types import MappingProxyType

from reliefplan.aims.definition import Aim
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_, _, percent
from reliefplan.model import Plan, Scenario
from reliefplan.model.settings import AIMS
from reliefplan.planning import questions
from reliefplan.planning.remembered import Question
from reliefplan.presentation.text import advice, claims, sentences
from reliefplan.presentation.text.claims import Claim


class Balanced(Aim):
    chosen_by = MappingProxyType({"aim": "balanced"})
    name = AIMS["balanced"]
    meaning = N_("It gives up a little need met, if that means shorter walks and fairer shares.")
    settings = "capacity_factor", "method", "tolerance"
    main_settings = "max_centre_capacity", "tolerance"
    chart = "front"
    share_of_time_for_front = 0.5
    progress_title = N_("Finding the balanced plan")

    def solver(self, scenario: Scenario, from_front: Plan | None) -> Question[Plan]:
        assert from_front is not None
        return questions.balanced(scenario, from_front)

    def claim(self, scenario: Scenario, plan: Plan) -> Claim:
        if sentences.uses_frank_wolfe(scenario):
            return claims.estimate()
        share = percent(scenario.goal.tolerance, 2)
        if plan.status == "proven":
            explanation = _(
                "No plan within {share} of the most need met balances walks and shares better.",
                share=share,
            )
            return Claim(_("Proven: best balance"), explanation, is_proven=True)
        return claims.best_found(
            _(
                "Within {share} of the most need met, it is the best balance of walks and shares "
                "found, though not proven.",
                share=share,
            )
        )

    def remark(self, outcome: Outcome) -> str:
        return advice.small_centres(outcome)
