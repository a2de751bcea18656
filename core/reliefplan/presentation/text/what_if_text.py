"""Sentences on the experiments and the stress tests."""

from reliefplan.analysis.own_change import OwnChange
from reliefplan.analysis.sensitivity import Sensitivity, Variant
from reliefplan.analysis.stress import Stress
from reliefplan.language import N_, _, listing, ngettext, number, percent
from reliefplan.model import TOLERANCE, Scenario
from reliefplan.model.scenario import SETTINGS
from reliefplan.presentation.text import amounts, words
from reliefplan.walks.routed_range import is_past_range

EXPERIMENTS = {
    "travel_weight": N_("Travel weight"),
    "shortage_price": N_("Shortage price"),
    "capacity_factor": SETTINGS["capacity_factor"].label,
    "need": N_("Need"),
}


def variant_name(result: Sensitivity, variant: Variant) -> str:
    times = "× " * (result.experiment == "need")
    return f"{_(EXPERIMENTS[result.experiment])} {times}{number(variant.value, 3)}"


def staying_finding(scenario: Scenario, result: Sensitivity) -> str:
    if not result.times_open:
        return _("No plan fits the budget and the limits with any of these values.")
    if not result.always_open:
        return _("No centre stays in the plan across these values.")
    return ngettext(
        "{count} centre stays in the plan across these values: {names}.",
        "{count} centres stay in the plan across these values: {names}.",
        len(result.always_open),
        names=words.site_listing(scenario.area, result.always_open),
    )


def drift_names(error: float) -> dict[str, str]:
    return {
        "displacement": _("As displaced people's numbers change"),
        "even": _("Each village off by up to {error}", error=percent(error)),
    }


def reserve_advice(scenario: Scenario, stresses: dict[str, Stress], error: float) -> str:
    return _(
        "A reserve of {measured} covers nine draws in ten, if numbers change as displaced people's "
        "do in six months. If each village is only off by up to {error}, {even} does.",
        measured=amounts.gap(stresses["displacement"].reserve, scenario),
        error=percent(error),
        even=amounts.gap(stresses["even"].reserve, scenario),
    )


def running_out_finding(scenario: Scenario, stress: Stress) -> str:
    likeliest = [site for site, chance in stress.runs_out.items() if chance][:3]
    if not likeliest:
        return _("No centre runs out in any draw.")
    return _("Most likely to run out: {sites}.", sites=words.site_listing(scenario.area, likeliest))


def own_change_finding(then: Scenario, change: OwnChange) -> str:
    """Say how last round's plan would fare today, in that round's ration and units."""
    planned, recount = change.planned, change.recount
    said = [
        _(
            "With today's people in its villages, the last round's plan would have needed "
            "{shortfall} more to give the share that it promised.",
            shortfall=amounts.supply(recount.shortfall, then),
        )
    ]
    order = (-recount.shortages).argsort(kind="stable")
    if short := [planned.open[at] for at in order if recount.shortages[at] > TOLERANCE]:
        sites = words.site_listing(then.area, short, most=4)
        said.append(_("Stock would have run out at {sites}.", sites=sites))
    if round(change.people_in_new_places):
        people = words.people(change.people_in_new_places)
        said.append(_("New places, with {people}, come on top.", people=people))
    return " ".join(said)


def worst_first(stress: Stress) -> list[tuple[str, float]]:
    return sorted(stress.without.items(), key=lambda loss: -loss[1])


def loss_finding(scenario: Scenario, stress: Stress) -> str:
    site, left = worst_first(stress)[0]
    return _(
        "The hardest centre to lose is {site}: uncovered need would go from {planned} to {left}.",
        site=words.site_name(scenario.area, site),
        planned=amounts.supply_again(stress.as_planned, scenario),
        left=amounts.supply(left, scenario),
    )


def past_routed_range(result: Sensitivity) -> str:
    """Name the values with which people would walk farther than walks were routed."""
    past = [variant for variant in result.variants if is_past_range(variant.scenario)]
    if not past or (routes := past[0].scenario.area.routes) is None:
        return ""
    return _(
        "With {values}, people would walk past the {routed} km that were routed. Longer walks "
        "count as no route, so those results may differ from the true ones.",
        values=listing(number(variant.value, 3) for variant in past),
        routed=number(routes.reach_km),
    )
