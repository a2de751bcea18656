"""What is said of a registered plan: its proof, its check, and who has no centre."""

import math
from collections.abc import Sequence

from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.register_check import RegisterCheck
from reliefplan.language import _, at_least, listing, ngettext
from reliefplan.model import Plan, Scenario
from reliefplan.optimise.sizing import Change, WithoutCentre, has_usual_walk
from reliefplan.presentation.text import amounts, claims, field_text, sized_text, words
from reliefplan.presentation.text.claims import Claim


def claim(scenario: Scenario, plan: Plan) -> Claim:
    if plan.walk_gap is None:
        return claims.best_found(_("These are the best sites and register found, but not proven."))
    if plan.walk_gap:
        share = sized_text.rounded_up(plan.walk_gap)
        explanation = _(
            "Within the limits, no other register with as many centres and people cuts their mean "
            "walk by more than {share}.",
            share=share,
        )
        return Claim(sized_text.gap_badge(plan.walk_gap), explanation)
    if plan.status != "proven":
        return claims.best_found(
            _(
                "No register with as many centres and people has a shorter mean walk. But the "
                "number of centres, or of people registered, is not proven to be the best."
            )
        )
    explanation = _(
        "Within the limits, no other choice of as many sites registers more people, or as many "
        "with a shorter mean walk."
    )
    if has_usual_walk(scenario.limits):
        explanation += " " + sized_text.usual_limit()
    return Claim(_("Proven: shortest walks"), explanation, is_proven=True)


def if_ignored(check: RegisterCheck) -> str:
    """Say in one line what the equilibrium makes of the plan's stocks."""
    names, effects = words.site_names(check.free.problem.area), []
    if count := len(check.running_out):
        sites = listing((names[site] for site in check.running_out), most=3)
        effects.append(
            ngettext("{sites} would run out", "{sites} would run out", count, sites=sites)
        )
    if people := round(check.people_not_coming):
        effects.append(
            ngettext("{count} person may not come", "{count} people may not come", people)
        )
    if not effects:
        return _("Even if people ignore the register, no centre runs out and everyone comes.")
    if len(effects) == 2:
        return _("If people ignore the register, {one}, and {two}.", one=effects[0], two=effects[1])
    return _("If people ignore the register, {effect}.", effect=effects[0])


def cause(unserved: WithoutCentre) -> str:
    causes = {"too far": _("too far"), "no route": _("no route"), "no room": _("no room")}
    return causes[unserved.cause]


def cure(scenario: Scenario, unserved: WithoutCentre) -> str:
    """Say which change of the limits would serve these people."""
    if not unserved.changes and unserved.cause == "no room":
        return _("Give the centres more room, or add sites.")
    if not unserved.changes:
        return _("Add a site that they can reach.")
    changes = listing(_change(scenario, each) for each in unserved.changes)
    if unserved.is_smallest:
        return _("The smallest change that serves them: {changes}.", changes=changes)
    return _("A change that serves them: {changes}.", changes=changes)


def _change(scenario: Scenario, change: Change) -> str:
    if change.site is not None:
        capacity = amounts.counted(math.ceil(change.value), scenario)
        site = words.site_name(scenario.area, change.site)
        return _("a capacity of {capacity} at {site}", capacity=capacity, site=site)
    values, limits = {str(change.setting): change.value}, scenario.limits
    if change.setting == "max_centre_people":  # the days allowed limit a centre's people too
        days = math.ceil(change.value / scenario.delivery.people_per_day)
        if limits.max_days is not None and days > limits.max_days:
            values["max_days"] = days
            if (limits.max_centre_people or math.inf) >= change.value:
                del values["max_centre_people"]
    return listing(
        _(
            "“{limit}” at {value}",
            limit=amounts.setting_label(name, scenario),
            value=at_least(value),
        )
        for name, value in values.items()
    )


def held_back(outcome: Outcome) -> list[str]:
    """Name the share of those with no centre, which is not spread over the others."""
    if not (units := field_text.units_held_back(outcome)):
        return []
    stock = amounts.supply(units, outcome.scenario)
    return [_("Their share, about {stock}, is held back.", stock=stock)]


def unserved_notes(scenario: Scenario, unserved: Sequence[WithoutCentre]) -> list[str]:
    """Name those with no centre by cause, with the cure if one change serves them all."""
    groups: dict[str, list[WithoutCentre]] = {}
    for each in unserved:
        groups.setdefault(cause(each), []).append(each)
    notes = []
    for why, group in groups.items():
        cures = {cure(scenario, each) for each in group}
        see_table = _("The table “No centre” says what would serve each village.")
        notes.append(
            _(
                "No centre for {people} of {villages}: {cause}. {cure}",
                people=words.people(sum(each.people for each in group)),
                villages=words.village_listing(scenario.area, (each.village for each in group), 5),
                cause=why,
                cure=cures.pop() if len(cures) == 1 else see_table,
            )
        )
    return notes
