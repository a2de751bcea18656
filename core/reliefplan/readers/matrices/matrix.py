"""A table of distances or walking times: a grid, or a row for each pair of places."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, listing, ngettext
from reliefplan.model import InputError, Site, Village
from reliefplan.model.values import LARGEST, Floats
from reliefplan.readers.cells import Cell, Row, Sheet, cell_at, has_no_value, is_blank, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.matrices.matrix_shape import Shape, find_shape
from reliefplan.readers.matrices.place_labels import Matcher, place_listing
from reliefplan.readers.options import DistanceUnit, ReadOptions
from reliefplan.readers.values.numbers import NumberColumn, decimal_question

_NO_ROUTE = {"inf", "infinity", "∞", "no route"}


class Walks(NamedTuple):
    values: Floats
    """A row for each village and a column for each site; NaN is no route."""
    unit: DistanceUnit | None
    """The unit that the file states."""
    are_times: bool
    findings: list[Finding]


class MatrixReader:
    def __init__(
        self, file: str, villages: Sequence[Village], sites: Sequence[Site], options: ReadOptions
    ) -> None:
        self._file, self._options = file, options
        self._villages, self._sites = Matcher(villages), Matcher(sites)
        self._findings: list[Finding] = []

    def read(self, sheets: list[Sheet]) -> Walks:
        """Read the sheet that covers most places. Raises InputError."""
        unit = self._options.distance_unit
        shapes = [find_shape(sheet, self._villages, self._sites, unit) for sheet in sheets]
        shape = max(shapes, key=lambda each: each.matches)
        sheet = shape.sheet
        if others := [s.sheet.name for s in shapes if s.matches == shape.matches and s != shape]:
            message = _(
                "Only sheet {sheet} of {file} was read. Distances are also on {others}.",
                sheet=quoted(sheet.name),
                file=self._file,
                others=listing(map(quoted, others)),
            )
            self._findings.append(Finding(message, "distance_sheet", "NAME"))
        body = {
            index + sheet.first_row: row
            for index, row in enumerate(sheet.rows)
            if index > shape.heading_row and not is_blank(row) and row != shape.headings
        }
        if shape.pair_columns:
            values = self._read_pairs(shape, body, *shape.pair_columns)
        else:
            values = self._read_grid(shape, body)
        return Walks(values, *shape.stated_measure(), self._findings)

    def _read_grid(self, shape: Shape, body: dict[int, Row]) -> Floats:
        headings = shape.headings
        down, across = (self._villages, self._sites)[:: -1 if shape.turned else 1]
        tops = {index: cell for index, cell in enumerate(headings) if index > shape.labels}
        columns = self._one_each(across, tops)
        rows = self._one_each(down, {n: cell_at(row, shape.labels) for n, row in body.items()})
        for number in rows:
            row = body[number]
            if len(row) <= max(columns) or any(cell != "" for cell in row[len(headings) :]):
                message = _(
                    "{file}, row {row} does not have one cell for each heading. Look for a "
                    "missing or stray separator.",
                    file=self._file,
                    row=number,
                )
                raise InputError(message)
        cells = [body[number][column] for number in rows for column in columns]
        values = self._numbers(cells, np.repeat(rows, len(columns)), shape.sheet)
        grid = values.reshape(len(rows), len(columns))
        return grid.T if shape.turned else grid

    def _one_each(self, matcher: Matcher, labels: dict[int, Cell]) -> list[int]:
        """Return the row or column of each place."""
        known = self._matched(matcher, list(labels.values()))
        found: dict[int, int] = {}
        for position, label in labels.items():
            if label in known and found.setdefault(known[label], position) != position:
                message = _("{file} lists {id} twice. Keep only one.")
                raise InputError(message.format(file=self._file, id=quoted(text_of(label))))
        return [found[index] for index in range(len(found))]

    def _matched(self, matcher: Matcher, labels: list[Cell]) -> dict[Cell, int]:
        known = matcher.match(labels)
        found = set(known.values())
        if missing := [place for n, place in enumerate(matcher.places) if n not in found]:
            raise InputError(
                _(
                    "{file} has no distances for {places}. It needs a row for each village and a "
                    "column for each site, with their ids in the first column and row.",
                    file=self._file,
                    places=place_listing(missing),
                )
            )
        spare = [label for label in dict.fromkeys(labels) if label not in known and label != ""]
        if matcher is self._sites:  # a square table also has villages that are no site
            villages = self._villages.match(spare)
            spare = [label for label in spare if label not in villages]
        if spare:
            message = _(
                "{file} also names {ids}, which the list does not have.",
                file=self._file,
                ids=listing(quoted(text_of(label)) for label in spare),
            )
            self._findings.append(Finding(message))
        return known

    def _read_pairs(self, shape: Shape, body: dict[int, Row], end: int, measure: int) -> Floats:
        sheet, sites = shape.sheet, self._sites.places
        width = len(shape.headings) or measure + 1
        starts = self._matched(self._villages, [cell_at(r, shape.labels) for r in body.values()])
        ends = self._matched(self._sites, [cell_at(row, end) for row in body.values()])
        pairs = {
            number: (starts[row[shape.labels]], ends[row[end]])
            for number, row in body.items()
            if cell_at(row, shape.labels) in starts and cell_at(row, end) in ends
        }
        # A stray separator leaves a cell that is no number, and so gets reported.
        cells = [
            sheet.separator.join(map(text_of, body[n][measure:])) + "…"
            if sheet.separator and any(body[n][width:])
            else cell_at(body[n], measure)
            for n in pairs
        ]
        values = self._numbers(cells, np.array(list(pairs)), sheet)
        grid = np.full((len(self._villages.places), len(sites)), np.nan)
        given = np.zeros(grid.shape, dtype=bool)
        at = tuple(np.array(list(pairs.values()), dtype=np.int64).reshape(-1, 2).T)
        grid[at], given[at] = values, True
        if (clashes := ~np.isclose(grid[at], values, equal_nan=True)).any():
            message = _(
                "{file}, row {row}: a later row gives this pair another value. Keep only one."
            )
            raise InputError(message.format(file=self._file, row=list(pairs)[clashes.argmax()]))
        # GIS tools leave out the pair of a place with itself.
        village_index = {place.id: n for n, place in enumerate(self._villages.places)}
        for column, site in enumerate(sites):
            home = village_index.get(getattr(site, "village", None) or "")
            if home is not None and not given[home, column]:
                grid[home, column], given[home, column] = 0, True
        if absent := int((~given).sum()):
            message = ngettext(
                "{file} leaves out {count} pair of a village and a site, so it has no route.",
                "{file} leaves out {count} pairs of a village and a site, so they have no route.",
                absent,
                file=self._file,
            )
            self._findings.append(Finding(message))
        return grid

    def _numbers(self, cells: list[Cell], rows: np.ndarray, sheet: Sheet) -> Floats:
        column = NumberColumn.of(cells)
        # Where commas separate cells, a point is a decimal point.
        usual = "." if sheet.separator == "," and column.doubtful_mark == "." else None
        decimal = column.mark or self._options.decimal or usual
        if column.doubtful and decimal is None:
            first = column.doubtful[0]
            raise decimal_question(self._file, int(rows[cells.index(first)]), first)
        values = {c: n for c, n in column.values(decimal).items() if 0 <= n <= LARGEST}
        for cell in dict.fromkeys(cells):
            if cell not in values and not has_no_value(cell) and str(cell).lower() not in _NO_ROUTE:
                raise InputError(
                    _(
                        "{file}, row {row}: {value} is not a distance. "
                        "Give a number, zero or more, or leave the cell empty for no route.",
                        file=self._file,
                        row=rows[cells.index(cell)],
                        value=quoted(text_of(cell)),
                    )
                )
        return np.array([values.get(cell, np.nan) for cell in cells], dtype=np.float64)
