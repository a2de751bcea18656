"""Charts of who is left out."""

from collections.abc import Mapping

import plotly.graph_objects as go

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, number, percent
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import words


def worst_served_chart(outcome: Outcome, count: int) -> go.Figure:
    area, measures = outcome.scenario.area, outcome.measures
    places = [area.village_index[village] for village in measures.worst_served[:count]]
    shares = [(words.village_names(area)[k], float(measures.village_share[k])) for k in places]
    bars = [(name, share, percent(share, 0)) for name, share in shares]
    return chart_parts.bar_chart(_("Need met"), bars).update_xaxes(range=[0, 1.1])


def trade_off_charts(outcomes: Mapping[str, Outcome]) -> list[go.Figure]:
    centres, walks, shares = [], [], []
    for name, outcome in outcomes.items():
        count, measures = len(outcome.plan.open), outcome.measures
        centres.append((name, count, number(count)))
        walks.append((name, measures.mean_walk_km, words.km(measures.mean_walk_km)))
        shares.append((name, measures.worst_share, percent(measures.worst_share, 0)))
    return [
        chart_parts.bar_chart(_("Centres"), centres),
        chart_parts.bar_chart(_("Mean walk"), walks, chart_parts.ORANGE),
        chart_parts.bar_chart(_("Worst-served village"), shares, chart_parts.GREEN),
    ]
