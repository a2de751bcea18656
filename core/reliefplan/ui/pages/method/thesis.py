"""Mbayene, the thesis's own area: its stopping rules and its printed figures."""

import numpy as np

from reliefplan.language import _, number
from reliefplan.model import Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning import questions
from reliefplan.planning.fronts import whole_front
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.storage.bundled import bundled_area
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text
from reliefplan.ui.elements.plots import plot


def _any_scenario(_scenario: Scenario) -> None:
    """These results do not depend on the visitor's settings."""


def show_stopping_rules() -> None:
    title = _("Running Frank-Wolfe")
    effects = shown_plan.answer("rules", title, questions.stopping_rules(), basis=_any_scenario)
    if effects is None:
        return
    exact_size = len(whole_front(Scenario(bundled_area("mbayene")), Control()))
    false_plans = [effect.false_plans for effect in effects]
    text.lead(
        _(
            "Depending on when it stops, Frank-Wolfe puts {least} to {most} false plans on "
            "Mbayene's front. The exact front has {count} plans.",
            least=number(min(false_plans)),
            most=number(max(false_plans)),
            count=number(exact_size),
        )
    )
    chart = chart_parts.blank_chart(_("Cost"), _("Error in uncovered need"), height=400)
    for index, effect in enumerate(effects):
        chart_parts.add_line(chart, index, effect.name, effect.costs, effect.errors)
    plot(chart, _("Error in uncovered need"), key="rule-errors")
    columns = [
        Column(_("Stopping rule")),
        Column(_("Plans on its front"), "count"),
        Column(_("False plans"), "count"),
        Column(_("Largest error on its front"), "amount"),
    ]
    rows = [(e.name, len(e.costs), e.false_plans, np.abs(e.errors).max()) for e in effects]
    text.table(Table(columns, rows))
    text.note(
        _(
            "An ε rule stops once no flow changes by ε people or more. A plan is false if another "
            "beats it when both are scored exactly."
        )
    )


def show_figures() -> None:
    title = _("Running Frank-Wolfe")
    figures = shown_plan.answer("thesis", title, questions.thesis_figures(), basis=_any_scenario)
    if figures is None:
        return
    matching = sum(figure.reproduced for figure in figures)
    text.lead(
        _(
            "Of {count} figures that the thesis prints for Mbayene, {matching} come out the same "
            "when computed here and now.",
            count=number(len(figures)),
            matching=number(matching),
        )
    )
    counts = {_("The same"): matching, _("Different"): len(figures) - matching}
    bars = [(name, count, number(count)) for name, count in counts.items()]
    plot(chart_parts.bar_chart(_("Figures"), bars), _("Figures"), key="reproduced")
    columns = [
        Column(_("Figure")),
        Column(_("Thesis"), "figure"),
        Column("Reliefplan", "figure"),
        Column(_("Result")),
    ]
    rows = [
        (
            figure.name,
            number(figure.printed, figure.decimals),
            number(figure.ours, figure.decimals),
            "✓ " + _("The same") if figure.reproduced else "✕ " + _("Different"),
        )
        for figure in sorted(figures, key=lambda figure: figure.reproduced)
    ]
    text.table(Table(columns, rows), tall=True)
    text.note(
        _(
            "The thesis lists tied plans more than once, and its own α and p give a longer walk "
            "than it states. Nothing here was tuned toward its figures. Its Koul is not printed, "
            "so cannot be recomputed."
        )
    )
    text.note(
        "N. Džubur, Optimization of Warehouse Locations Based on Wardrop Equilibria, "
        "Universität Wien, 2013."
    )
