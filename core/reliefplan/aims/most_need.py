"""Most need met: the front's own plan for the budget."""

from types import MappingProxyType

from reliefplan.aims.definition import Aim
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_, _
from reliefplan.model import Plan, Scenario
from reliefplan.model.settings import AIMS
from reliefplan.planning.remembered import Question
from reliefplan.presentation.text import advice, amounts, claims, sentences
from reliefplan.presentation.text.claims import Claim


class MostNeedMet(Aim):
    chosen_by = MappingProxyType({"aim": "need"})
    name = AIMS["need"]
    meaning = N_("Each site holds a given stock, and the plan hands out as much as it can.")
    settings = "capacity_factor", "method"
    main_settings = ("max_centre_capacity",)
    chart = "front"

    def solver(self, scenario: Scenario, from_front: Plan | None) -> Question[Plan] | None:
        return None

    def claim(self, scenario: Scenario, plan: Plan) -> Claim:
        if sentences.uses_frank_wolfe(scenario):
            return claims.estimate()
        if plan.gap:
            gap = amounts.gap(plan.gap, scenario)
            explanation = _(
                "It is not proven to meet the most need, but it is at most {gap} from the best.",
                gap=gap,
            )
            return Claim(_("At most {gap} from the best", gap=gap), explanation)
        if plan.status != "proven":
            explanation = _(
                "No plan with these centre sizes meets more need, but a cheaper one may do as well."
            )
        elif sentences.has_limits(scenario):
            explanation = _("No plan with these centre sizes and your limits meets more need.")
        else:
            explanation = _("No plan with these centre sizes meets more need.")
        return Claim(_("Proven: most need met"), explanation, is_proven=True)

    def remark(self, outcome: Outcome) -> str:
        return advice.small_centres(outcome)
