"""Who is left out."""

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.presentation.charts import fairness_charts
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.text import fairness_text, key_figures
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_WORST_SERVED = 8


def show(outcome: Outcome) -> None:
    work = state.workspace()
    text.lead(fairness_text.finding(outcome))
    text.figures(key_figures.further_figures(outcome))
    # Where all get the same, a few of many would be villages at random.
    if not outcome.measures.is_even or len(outcome.scenario.area.villages) <= _WORST_SERVED:
        chart = fairness_charts.worst_served_chart(outcome, _WORST_SERVED)
        plot(chart, _("Worst-served villages"), key="worst-served")
        text.table(plan_tables.worst_served_table(outcome, _WORST_SERVED))
    widgets.bound(
        widgets.number_field,
        _("A long walk is over (km)"),
        name="far",
        value=work.far_km,
        on_change=lambda km: setattr(work, "far_km", km),
        min_value=0.0,
        max_value=1000.0,
        width=280,
        help=_("UNHCR's 1997 distribution guide allows at most 10 km for dispersed populations."),
    )
