"""What a planner should hear before signing a plan."""

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, number, percent
from reliefplan.model import Scenario
from reliefplan.presentation.text import words
from reliefplan.presentation.text.caveats import about_the_list
from reliefplan.presentation.text.closure_text import closure_warnings
from reliefplan.walks import outdated_routes
from reliefplan.walks.trust import trust_in

# What counts as clearly kinder.
_SHARE_OF_PEOPLE = 0.005
_GAIN_OF_WORST_SHARE = 0.05
_SHORTER_KM = 0.3
_SHORTER_SHARE = 0.1

_MANY_CENTRES = 15
_SMALL_CROWD = 1_000


def kinder_plan(best: Outcome, balanced: Outcome | None) -> str:
    """Say in people's terms what the balanced plan gains over the front's, if that is clear."""
    if balanced is None or balanced.measures.hardship >= best.measures.hardship:
        return ""
    was, now, count = best.measures, balanced.measures, len(balanced.plan.open)
    price = _price(was.need_met - now.need_met)
    noticeable = max(1.0, _SHARE_OF_PEOPLE * best.flows.problem.people.sum())
    keeps_people_coming = now.people_with_nothing < was.people_with_nothing + noticeable
    if (reached := was.people_with_nothing - now.people_with_nothing) >= 1:
        return ngettext(
            "{price}, {count} centre reaches {people} who would get nothing.",
            "{price}, {count} centres reach {people} who would get nothing.",
            count,
            price=price,
            people=words.people(reached),
        )
    spared = was.everyone.people_far - now.everyone.people_far
    if spared >= noticeable and keeps_people_coming:
        return ngettext(
            "{price}, {count} centre spares {people} a walk of over {distance}.",
            "{price}, {count} centres spare {people} a walk of over {distance}.",
            count,
            price=price,
            people=words.people(spared),
            distance=words.km(was.far_km),
        )
    if now.worst_share - was.worst_share >= _GAIN_OF_WORST_SHARE:
        return ngettext(
            "{price}, {count} centre lifts the worst-served village from {was} to {now}.",
            "{price}, {count} centres lift the worst-served village from {was} to {now}.",
            count,
            price=price,
            was=percent(was.worst_share, 0),
            now=percent(now.worst_share, 0),
        )
    shorter = was.everyone.mean_km - now.everyone.mean_km
    if shorter >= max(_SHORTER_KM, _SHORTER_SHARE * was.everyone.mean_km) and keeps_people_coming:
        return ngettext(
            "{price}, {count} centre cuts the mean walk from {was} to {now}.",
            "{price}, {count} centres cut the mean walk from {was} to {now}.",
            count,
            price=price,
            was=words.km(was.everyone.mean_km),
            now=words.km(now.everyone.mean_km),
        )
    return ""


def with_a_register(reached: float, registered: Outcome) -> str:
    return _(
        "A register would reach {people} who get nothing, and give each person {share} of a "
        "ration.",
        people=words.people(reached),
        share=percent(registered.flows.share[registered.flows.site].min(), 0),
    )


def with_longer_walks(reached: float, unlimited: Outcome) -> str:
    return _(
        "Walks of up to {distance} would reach {people} who get nothing.",
        distance=words.km(unlimited.measures.longest_walk_km),
        people=words.people(reached),
    )


def who_gets_nothing(outcome: Outcome) -> str:
    flows, area = outcome.flows, outcome.scenario.area
    empty_handed = flows.at_home + flows.sum_by_village(
        flows.people * (flows.share[flows.site] == 0)
    )
    order = (-empty_handed).argsort(kind="stable")
    ids = (area.villages[k].id for k in order if empty_handed[k] > 0)
    return _(
        "Those who get nothing live in {villages}.", villages=words.village_listing(area, ids, 4)
    )


def _price(share_given_up: float) -> str:
    if share_given_up <= 1e-9:
        return _("With no less need met")
    if share_given_up < 0.0005:
        return _("For under {share} less need met", share=percent(0.001))
    return _("For {share} less need met", share=percent(share_given_up))


def small_centres(outcome: Outcome) -> str:
    """Point to the settings that give fewer centres, if a plan has very many small ones."""
    scenario, flows = outcome.scenario, outcome.flows
    small = int((flows.arrivals[flows.open_sites] < _SMALL_CROWD).sum())
    was_chosen = outcome.plan.status == "evaluated" or scenario.limits.max_centres is not None
    if small < _MANY_CENTRES or was_chosen:
        return ""
    return _(
        "{count} centres serve under {people} each. For fewer, set “Most centres” or a "
        "“Cost of opening a centre”.",
        count=number(small),
        people=words.people(_SMALL_CROWD),
    )


def on_the_data(scenario: Scenario, *, with_routes: bool = True) -> list[str]:
    """Return what makes any plan's figures less sure, or less complete, than they look."""
    area, notes = scenario.area, []
    if with_routes and (trust := trust_in(area)):
        notes += outdated_routes(scenario) + closure_warnings(area)
        if trust.looks_thin:
            notes.append(_("The map of paths may be too thin to trust, so walks may be too long."))
    return notes + about_the_list(area)
