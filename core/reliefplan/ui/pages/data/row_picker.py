"""Choosing a list's rows by district, status or round, with each value's rows and people."""

import zlib

import streamlit as st

from reliefplan.language import _
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.chosen_rows import narrowed
from reliefplan.readers.rows.row_counts import Tally, suggested_columns, tallies, value_key
from reliefplan.ui.elements import widgets
from reliefplan.ui.pages.data.draft import Draft

_WIDTH = 250
_MOST_SUGGESTIONS = 6
_MOST_VALUES = 3000


class RowPicker:
    def __init__(self, draft: Draft, layout: Layout, place: str, option: str = "") -> None:
        self._draft, self._layout = draft, layout
        self._option = option or layout.kind.where_option
        self._name = f"{place}-{self._option}"

    @property
    def columns(self) -> list[int]:
        """The suggested columns, and any others that the planner is choosing by."""
        layout = self._layout
        suggested = self._draft.remembered((layout, "columns"), lambda: suggested_columns(layout))
        named = map(layout.whole.find, getattr(self._draft.options, self._option))
        own = [column for column in (*named, *layout.where) if column is not None]
        return list(dict.fromkeys([*suggested[:_MOST_SUGGESTIONS], *own]))

    def show(self, asked_about: int | None = None) -> None:
        columns = self.columns
        if asked_about is not None:
            columns = list(dict.fromkeys([asked_about, *columns]))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for column in columns:
                self.values(column)
            if not columns:  # otherwise it is with the other reading options
                self.another_column()
            if self._layout.questions and getattr(self._draft.options, self._option):
                st.button(
                    _("Use all rows"),
                    key=f"{self._name}-all",
                    on_click=lambda: self._draft.answer(**{self._option: {}}),
                )

    def values(self, column: int) -> None:
        layout = self._layout
        others = {each: values for each, values in layout.where.items() if each != column}
        counted = self._draft.remembered(
            (layout, column), lambda: tallies(layout, narrowed(layout.whole, others), column)
        )
        offered = {value_key(each.value): each for each in counted[:_MOST_VALUES]}
        chosen = [
            offered.setdefault(value_key(value), Tally(value, 0, None)).value
            for value in layout.where.get(column, ())
        ]
        labels = {each.value: each.label for each in offered.values()}
        # The widget knows its choices by their labels, so new counts need a new widget. So does a
        # new choice, which closes the list that would stay open over the page.
        edition = zlib.crc32("".join([*labels.values(), *chosen]).encode())
        widgets.bound(
            widgets.choice,
            layout.whole.headings[column],
            name=f"{self._name}-{column}-{edition}",
            value=list(dict.fromkeys(chosen)),
            on_change=lambda values: self._choose(column, values),
            kind=st.multiselect,
            labels=labels,
            placeholder=_("All rows"),
            select_all=False,
            wrap=True,
            width=_WIDTH,
        )

    def another_column(self) -> None:
        shown = self.columns
        headings = self._layout.whole.headings
        widgets.bound(
            widgets.choice,
            _("Choose rows by another column"),
            name=f"{self._name}-another",
            value=None,
            on_change=lambda column: None if column is None else self._choose(column, []),
            labels={column: name for column, name in enumerate(headings) if column not in shown},
            index=None,
            placeholder=_("No column"),
            width=_WIDTH,
        )

    def _choose(self, column: int, values: list[str]) -> None:
        """A column with no values narrows nothing, but stays on offer."""
        table = self._layout.whole
        named = map(table.find, getattr(self._draft.options, self._option))
        offered: dict[int, list[str]] = {each: [] for each in named if each is not None}
        where = offered | self._layout.where | {column: values}
        self._draft.answer(**{self._option: {table.headings[n]: v for n, v in where.items()}})
