"""The columns that a list cannot do without."""

from reliefplan.language import _
from reliefplan.readers.findings import Question
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.column_roles import Layout


def check_columns(layout: Layout, options: ReadOptions, needs_positions: bool) -> None:
    """Raises a Question for the first thing that is missing."""
    if layout.columns.get("latitude", -1) == layout.columns.get("longitude"):
        raise layout.column_question("longitude")
    for role in layout.undecided:
        if role != "households" or "population" not in layout.columns:
            raise layout.column_question(role)
    if layout.kind is VILLAGES and "population" not in layout.columns:
        if "households" not in layout.columns:
            raise layout.column_question("population")
        if options.household_size is None:
            message = _(
                "{file} counts households, not people. Give the size of a household.",
                file=layout.file,
            )
            raise Question(message, "household_size", "6")
    if needs_positions and not layout.has_positions:
        question = layout.column_question(
            "longitude" if "latitude" in layout.columns else "latitude"
        ).finding
        text = question.text + " " + _("Without positions, add a table of distances.")
        raise Question(text, question.option, question.example)
    has_capacity = "capacity" in layout.columns or options.site_capacity is not None
    if layout.kind is not VILLAGES and not has_capacity:
        message = _(
            "{file} has no known column of capacities. Choose it, or give one for all sites.",
            file=layout.file,
        )
        raise Question(message, "site_capacity", "5000")
