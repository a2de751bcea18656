"""The trade-off of sized plans: walks against the number of centres."""

import plotly.graph_objects as go

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import words

_WIDE_RANGE, _MANY_CENTRES = 10, 40


def walk_chart(curve: WalkCurve, chosen: Outcome | None, height: int) -> go.Figure:
    """Draw the curve. Each point's `customdata` is its number of centres.

    Numbers that cut villages off are left out, since their walks would look short.
    """
    chart = chart_parts.blank_chart(_("Centres"), words.with_unit(_("Walk"), "km"), height)
    counts = curve.centres.tolist()
    notes = [
        "<br>".join(
            [
                f"<b>{words.centres(count)}</b>",
                _("Mean walk: {walk}", walk=words.km(mean)),
                _("Longest walk: {walk}", walk=words.km(longest)),
            ]
        )
        for count, mean, longest in zip(
            counts, curve.mean_walk_km, curve.longest_walk_km, strict=True
        )
    ]
    for name, walks, colour, symbol in (
        (_("Mean walk"), curve.mean_walk_km, chart_parts.BLUE, "circle"),
        (_("Longest walk"), curve.longest_walk_km, chart_parts.GREEN, "diamond"),
    ):
        chart.add_scatter(
            x=counts,
            y=[
                None if cut else km
                for km, cut in zip(walks.tolist(), curve.people_cut_off, strict=True)
            ],
            customdata=counts,
            hovertext=notes,
            hoverinfo="text",
            mode="lines+markers",
            name=name,
            line={"color": colour, "width": 1.5},
            marker={"size": 7, "symbol": symbol},
        )
    if chosen is not None:
        walks_shown = chosen.measures.everyone.mean_km, chosen.measures.everyone.longest_km
        chart_parts.mark_plan(chart, chosen.plan, [len(chosen.plan.open)] * 2, walks_shown)
    is_wide = counts[-1] > max(_WIDE_RANGE * counts[0], _MANY_CENTRES)
    chart.update_xaxes(**_ratio_axis(counts[-1]) if is_wide else {"dtick": 1 + counts[-1] // 16})
    return chart_parts.held_still(chart.update_yaxes(rangemode="tozero"))


def _ratio_axis(most: int) -> dict[str, object]:
    """Spread out the small numbers, where each centre counts most."""
    ticks = [
        step * 10**power for power in range(4) for step in (1, 2, 5) if step * 10**power <= most
    ]
    return {"type": "log", "tickvals": ticks}
