"""Tables of the experiments and the stress tests."""

from collections.abc import Callable

import numpy as np

from reliefplan.analysis.evaluation import outcome_of
from reliefplan.analysis.sensitivity import Sensitivity
from reliefplan.analysis.stress import Stress
from reliefplan.language import _
from reliefplan.model import Plan, Scenario
from reliefplan.presentation.tables.plan_tables import cost_column, supply_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.claims import Claim
from reliefplan.presentation.text.what_if_text import variant_name, worst_first


def variants_table(
    scenario: Scenario, result: Sensitivity, claim_of: Callable[[Scenario, Plan], Claim]
) -> Table:
    columns = [
        Column(_("Setting")),
        Column(words.with_unit(_("Longest walk for a full ration"), "km"), "km"),
        cost_column(scenario),
        supply_column(_("Uncovered need"), scenario),
        Column(_("Centres"), "count"),
        Column(words.with_unit(_("Mean walk"), "km"), "km"),
        Column(_("Status")),
    ]
    rows = []
    for variant in result.variants:
        row = [variant_name(result, variant), variant.scenario.assumptions.reach_km]
        if plan := variant.plan:
            proof = claim_of(scenario, plan).badge
            walk = outcome_of(variant.scenario, plan).measures.everyone.mean_km
            rows.append([*row, plan.cost, plan.uncovered, len(plan.open), walk, proof])
        else:
            rows.append([*row, None, None, None, None, _("no plan fits")])
    has_costs = amounts.shows_money(scenario) or any(each.front for each in result.variants)
    return Table(columns, rows).without(() if has_costs else [cost_column(scenario).heading])


def presence_table(scenario: Scenario, result: Sensitivity) -> Table:
    """Tabulate which of the plans each site is a centre in."""
    plans = {variant_name(result, each): each.plan for each in result.variants if each.plan}
    columns = [Column(_("Centre")), *map(Column, plans), Column(_("Plans"), "count")]
    rows = [
        (
            words.site_name(scenario.area, site),
            *("■ " + _("open") if site in plan.open else None for plan in plans.values()),
            times,
        )
        for site, times in result.times_open.items()
    ]
    return Table(columns, rows)


def draws_table(scenario: Scenario, stresses: dict[str, Stress]) -> Table:
    """Tabulate the need that is left uncovered, and the reserve, for each named pattern."""
    shares = {
        _("Lowest"): 0,
        _("Median"): 0.5,
        _("1 draw in 20 is above"): 0.95,
        _("Highest"): 1,
    }
    columns = [supply_column(name, scenario) for name in (*shares, _("Reserve"))]
    rows = [
        (name, *np.quantile(each.draws, list(shares.values())).tolist(), each.reserve)
        for name, each in stresses.items()
    ]
    return Table([Column(_("Uncovered need")), *columns], rows)


def running_out_table(scenario: Scenario, stress: Stress) -> Table:
    columns = [
        Column(_("Centre")),
        Column(_("Draws in which it runs out"), "share"),
        supply_column(_("Extra stock for nine draws in ten"), scenario),
    ]
    rows = [
        (words.site_name(scenario.area, site), chance, stress.shortage[site])
        for site, chance in stress.runs_out.items()
    ]
    return Table(columns, rows)


def loss_table(scenario: Scenario, stress: Stress) -> Table:
    columns = [
        Column(_("Centre lost")),
        supply_column(_("Uncovered without it"), scenario),
        supply_column(_("Change"), scenario)._replace(hidden_if="repeated"),
    ]
    rows = [
        (words.site_name(scenario.area, site), left, left - stress.as_planned)
        for site, left in worst_first(stress)
    ]
    return Table(columns, rows)
