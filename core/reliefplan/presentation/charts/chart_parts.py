"""What all Plotly charts share: colours, number formats and safe text."""

from collections.abc import Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from reliefplan.language import _, separators
from reliefplan.model import Plan, Scenario
from reliefplan.presentation.text import amounts, words

# Okabe and Ito's colours, which suit colour blindness and both themes. Lines differ in dash too.
BLUE, ORANGE, GREEN, PINK, GREY = "#2a8cc4", "#d9700a", "#009e73", "#cc79a7", "#8d999f"
SERIES = [
    (BLUE, "solid"),
    (ORANGE, "dash"),
    (GREEN, "dot"),
    (PINK, "dashdot"),
    (GREY, "longdash"),
    ("#b59a00", "longdashdot"),
]


def literal(text: str) -> str:
    """Make text safe for Plotly, which reads tags and entities in it."""
    return escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def blank_chart(x_title: str, y_title: str, height: int = 380) -> go.Figure:
    axis = {"automargin": True, "tickformat": ",~f", "zeroline": False, "tickfont": {"size": 13}}
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "separators": "".join(separators()),
            "margin": {"l": 10, "r": 14, "t": 10, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "font": {"size": 13},
            "hovermode": "closest",
            "hoverlabel": {"align": "left", "namelength": -1},
            "xaxis": {**axis, "nticks": 6, "title": {"text": literal(x_title), "standoff": 18}},
            "yaxis": {**axis, "title": {"text": literal(y_title), "standoff": 14}},
        }
    )


def cost_chart(scenario: Scenario, height: int = 380) -> go.Figure:
    """Return empty axes of cost against uncovered need."""
    return blank_chart(
        amounts.cost_heading(scenario, _("Cost")),
        words.with_unit(_("Uncovered need"), amounts.unit(scenario)),
        height,
    )


def front_title(scenario: Scenario) -> str:
    if amounts.trades_stock(scenario):
        return _("Stock against uncovered need")
    return _("Cost against uncovered need")


def scaled(chart: go.Figure, x: float = 1, y: float = 1) -> go.Figure:
    """Turn a chart that was drawn in plain units into those that its axes name."""
    for axis, factor in ("x", x), ("y", y):
        if factor == 1:
            continue
        for trace in chart.data:
            if trace[axis] is not None:
                trace[axis] = [factor * value for value in trace[axis]]
        if (limits := chart.layout[f"{axis}axis"].range) is not None:
            chart.layout[f"{axis}axis"].range = [factor * limit for limit in limits]
    for line, name in zip(chart.layout.shapes, chart.layout.annotations, strict=True):
        line.x0 = line.x1 = name.x = x * name.x
    return chart


def in_shown_units(chart: go.Figure, scenario: Scenario) -> go.Figure:
    """Scale a chart of a front's costs against amounts of supply."""
    return scaled(chart, amounts.cost_scale(scenario), amounts.supply_scale(scenario))


def mark_vertical(chart: go.Figure, x: float, text: str) -> None:
    """Draw a named line across the chart, such as the budget."""
    chart.add_shape(
        type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line={"color": GREY, "dash": "dash"}
    )
    chart.add_annotation(
        x=x,
        y=1,
        xshift=-4,
        yref="paper",
        text=literal(text),
        showarrow=False,
        xanchor="right",
        yanchor="top",
    )


def limit_name(scenario: Scenario) -> str:
    """Name what picks the plan from a front, if the planner gave anything."""
    if scenario.budget is not None:
        return _("Budget")
    return (
        _("Stock on hand") if scenario.has_amount and scenario.problem.cost_follows_capacity else ""
    )


def mark_budget(chart: go.Figure, scenario: Scenario, dearest: float) -> None:
    """Mark the budget or stock, unless it is so far beyond the plans that it would squash them."""
    if (name := limit_name(scenario)) and scenario.spending_limit <= 1.5 * dearest:
        mark_vertical(chart, scenario.spending_limit, name)


def add_line(
    chart: go.Figure, series: int, name: str, x: ArrayLike, y: ArrayLike, *, steps: bool = False
) -> None:
    colour, dash = SERIES[series % len(SERIES)]
    chart.add_scatter(
        x=np.asarray(x).tolist(),
        y=np.asarray(y).tolist(),
        name=literal(name),
        mode="lines" if np.size(x) > 1 else "markers",
        line={"color": colour, "dash": dash, "width": 2.5, "shape": "hv" if steps else "linear"},
        marker={"size": 10},
        hovertemplate="%{x:,.2~f}: %{y:,.2~f}",
    )


def bar_chart(title: str, bars: Sequence[tuple[str, float, str]], colour: str = BLUE) -> go.Figure:
    """Draw horizontal bars, each from a name, a length and the text at its end."""
    chart = blank_chart(title, "", height=70 + 30 * len(bars))
    places = list(range(len(bars)))  # names may repeat, or look like numbers or dates
    chart.add_bar(
        x=[length for _name, length, _text in bars],
        y=places,
        text=[literal(text) for _name, _length, text in bars],
        orientation="h",
        textposition="outside",
        cliponaxis=False,
        marker_color=colour,
        hoverinfo="skip",
    )
    names = [literal(name) + " " for name, _length, _text in bars]
    chart.update_yaxes(tickvals=places, ticktext=names, autorange="reversed", showgrid=False)
    longest = max((length for _name, length, _text in bars), default=0) or 1
    chart.update_xaxes(range=[0, 1.25 * longest], showticklabels=False, showgrid=False)
    return chart


def mark_plan(chart: go.Figure, plan: Plan, x: ArrayLike, y: ArrayLike, note: str = "") -> None:
    """Draw the star of the plan that is on the map."""
    chart.add_scatter(
        x=x,
        y=y,
        hovertext=[note],
        hoverinfo="text" if note else "skip",
        mode="markers",
        name=_("Your plan") if plan.status == "evaluated" else _("On the map"),
        marker={"symbol": "star", "size": 19, "color": ORANGE},
        cliponaxis=False,
    )


def held_still(chart: go.Figure) -> go.Figure:
    """Keep a stray drag or click from moving the points out of sight."""
    fixed, inert = {"fixedrange": True}, {"itemclick": False, "itemdoubleclick": False}
    return chart.update_layout(xaxis=fixed, yaxis=fixed, legend=inert)
