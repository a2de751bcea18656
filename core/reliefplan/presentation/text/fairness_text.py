"""Who is left out, in words."""

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, percent
from reliefplan.optimise.one_budget.near_best import Alternatives
from reliefplan.presentation.text import words


def finding(outcome: Outcome) -> str:
    measures = outcome.measures
    if measures.worst_share >= 1:
        return _("Every village gets all that it needs.")
    return _(
        "{village} is served worst, with {share} of its need. Under half a ration: {people}.",
        village=words.village_listing(outcome.scenario.area, measures.worst_served[:1]),
        share=percent(measures.worst_share, 0),
        people=words.people(measures.people_under_half_ration),
    )


def named_alternatives(found: Alternatives) -> dict[str, tuple[str, ...]]:
    return {
        _("Fewest centres"): found.fewest_centres,
        _("Shortest walks"): found.shortest_walk,
        _("Fairest"): found.best_worst_served,
    }


def alternatives_finding(found: Alternatives, tolerance: float) -> tuple[str, str]:
    count = ngettext(
        "{count} plan was found within {share} of the need from the front's plan.",
        "{count} plans were found within {share} of the need from the front's plan.",
        found.found,
        share=percent(tolerance, 2),
    )
    if found.complete:
        return count, _("There are no others, so each choice below is the best of its kind.")
    return count, _("There may be others, so the choices below are not proven best.")
