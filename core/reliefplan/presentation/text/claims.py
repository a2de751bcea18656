"""How sure a plan is: a few words for a badge, and the sentence that explains them."""

from typing import NamedTuple

from reliefplan.language import _


class Claim(NamedTuple):
    badge: str
    explanation: str
    is_proven: bool = False


def best_found(explanation: str) -> Claim:
    return Claim(_("Best found"), explanation)


def estimate() -> Claim:
    explanation = _("These are Frank-Wolfe estimates, so the plan is not proven best.")
    return Claim(_("Estimate"), explanation)
