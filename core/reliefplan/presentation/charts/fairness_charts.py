"""Charts of who is left out."""

import plotly.graph_objects as go

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, percent
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import words


def worst_served_chart(outcome: Outcome, count: int) -> go.Figure:
    area, measures = outcome.scenario.area, outcome.measures
    places = [area.village_index[village] for village in measures.worst_served[:count]]
    shares = [(words.village_names(area)[k], float(measures.village_share[k])) for k in places]
    bars = [(name, share, percent(share, 0)) for name, share in shares]
    return chart_parts.bar_chart(_("Need met"), bars).update_xaxes(range=[0, 1.1])
