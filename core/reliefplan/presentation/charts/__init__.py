"""Plotly charts for the app, and plain SVG for print."""
