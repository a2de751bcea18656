"""Who is left out, in words."""

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, percent
from reliefplan.presentation.text import words


def finding(outcome: Outcome) -> str:
    measures = outcome.measures
    if measures.worst_share >= 1:
        return _("Every village gets all that it needs.")
    if measures.is_even:
        return _("Every village gets {share} of its need.", share=percent(measures.worst_share, 0))
    return _(
        "{village} is served worst, with {share} of its need. Under half a ration: {people}.",
        village=words.village_listing(outcome.scenario.area, measures.worst_served[:1]),
        share=percent(measures.worst_share, 0),
        people=words.people(measures.people_under_half_ration),
    )
