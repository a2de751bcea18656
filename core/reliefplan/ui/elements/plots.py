"""A Plotly chart on a page."""

from collections.abc import Callable

import plotly.graph_objects as go
import streamlit as st

from reliefplan.ui.elements import scripts


def plot(
    chart: go.Figure, description: str, *, key: str, on_point: Callable[[int], object] | None = None
) -> None:
    """Draw a chart. The description is what a screen reader says in its place.

    `on_point` gets the `customdata` of a point that is clicked.
    """
    # Plotly's toolbar and its hints on zooming are in English and need a mouse.
    config = {
        "displayModeBar": False,
        "showTips": False,
        "doubleClick": on_point is None and "reset",
    }
    st.plotly_chart(chart, key=key, alt=description, config=config)
    if on_point is not None:

        def clicked(value: object) -> None:
            if isinstance(value, int):
                on_point(value)

        scripts.run("chart_clicks", key, {"chart": key}, "point", clicked)
