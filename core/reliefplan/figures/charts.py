"""What all Plotly charts share: colours, number formats and safe text."""

from html import escape

import plotly.graph_objects as go

from reliefplan.figures import words
from reliefplan.language import _, separators
from reliefplan.model import Labels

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
            "xaxis": {**axis, "nticks": 6, "title": {"text": literal(x_title), "standoff": 8}},
            "yaxis": {**axis, "title": {"text": literal(y_title), "standoff": 8}},
        }
    )


def cost_chart(labels: Labels, height: int = 380) -> go.Figure:
    """Return empty axes of cost against uncovered need."""
    return blank_chart(
        words.with_unit(_("Cost"), labels.currency),
        words.with_unit(_("Uncovered need"), words.unit(labels)),
        height,
    )


def mark_vertical(chart: go.Figure, x: float, text: str) -> None:
    """Draw a named line across the chart, such as the budget."""
    chart.add_shape(
        type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line={"color": GREY, "dash": "dash"}
    )
    chart.add_annotation(
        x=x, y=1, yref="paper", text=literal(text), showarrow=False, xanchor="right", yanchor="top"
    )
