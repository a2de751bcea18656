"""A Plotly chart on a page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st


def plot(chart: go.Figure, description: str, *, key: str, **more: Any) -> None:
    """Draw a chart. The description is what a screen reader says in its place."""
    # Plotly's toolbar and its hints on zooming are in English and need a mouse.
    config = {"displayModeBar": False, "showTips": False}
    st.plotly_chart(chart, key=key, alt=description, config=config, **more)
