"""Tables that compare the two behaviours."""

import numpy as np

from reliefplan.analysis.comparison import Comparison, GainCurve, under_both
from reliefplan.language import _
from reliefplan.model import Scenario
from reliefplan.presentation.tables.plan_tables import cost_column, supply_column
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, sentences, words
from reliefplan.presentation.text.comparison_text import named_curves, named_plans

_GAIN_ROWS = 12


def comparison_table(scenario: Scenario, comparison: Comparison) -> Table:
    if_equilibrium, if_nearest = under_both(scenario)
    columns = [
        Column(_("Plan")),
        cost_column(scenario),
        supply_column(_("Uncovered if people weigh the crowd"), scenario),
        supply_column(_("Uncovered if they go to the nearest"), scenario),
        Column(_("At its own aim")),
        Column(_("Centres")),
    ]
    rows = [
        (
            name,
            plan.cost,
            plan.uncovered_if_equilibrium,
            plan.uncovered_if_nearest,
            sentences.proof(made_for, plan.status, plan.gap),
            words.site_listing(scenario.area, plan.open, most=20),
        )
        for (name, plan), made_for in zip(
            named_plans(comparison).items(),
            (if_equilibrium, if_nearest, if_equilibrium),
            strict=True,
        )
    ]
    return Table(columns, rows)


def gain_table(scenario: Scenario, curve: GainCurve) -> Table:
    curves = named_curves(curve)
    # Cheap plans are all alike, so the rows draw closer toward the knee.
    first, last = curve.budgets[[0, -1]]
    spread = first + (last - first) * np.linspace(0, 1, _GAIN_ROWS) ** 0.4
    shown = np.union1d(np.searchsorted(curve.budgets, spread, "right") - 1, curve.gain.argmax())
    columns = [
        cost_column(scenario)._replace(heading=amounts.cost_heading(scenario, _("Budget"))),
        *(supply_column(name, scenario) for name in (*curves, _("More need met"))),
    ]
    series = curve.budgets, *curves.values(), curve.gain
    return Table(columns, [[values[row] for values in series] for row in shown])
