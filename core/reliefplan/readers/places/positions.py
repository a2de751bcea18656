"""The position of each row of a list, in WGS 84 degrees."""

from typing import NamedTuple

import numpy as np

from reliefplan.language import _
from reliefplan.model.values import Floats
from reliefplan.readers.cells import Cell, has_no_value, text_of
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.gis.layer_sheets import position_of
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.values.degrees import parse_angle, split_position
from reliefplan.readers.values.numbers import NumberColumn, other_mark
from reliefplan.readers.values.projection import CoordinateSystem
from reliefplan.readers.values.shapes import shape_in
from reliefplan.readers.vocabulary.heading_roles import (
    names_longitude_first,
    names_the_negative_side,
)

_SMALLEST_METRES = 1000
_NOWHERE = (np.nan, np.nan)

Pair = tuple[Cell, Cell]


class Positions(NamedTuple):
    points: Floats
    """Rows of latitude and longitude; NaN where there is a fault."""
    faults: list[str]
    decimal: str | None
    """The decimal mark that the coordinates use, which is a clue to the other columns."""
    findings: list[Finding]


def pair_in(text: str, *, longitude_first: bool = False) -> tuple[str, str] | None:
    """Return the latitude and the longitude of a cell that holds a position or an outline."""
    if shape := shape_in(text):
        text = position_of(shape)
    return split_position(text, longitude_first=longitude_first)


def written_pairs(layout: Layout) -> list[Pair]:
    """Return each row's latitude and longitude as written."""
    table, columns = layout.table, layout.columns
    if "position" not in columns:
        axes = (table.column(columns.get(axis)) for axis in ("latitude", "longitude"))
        return list(zip(*axes, strict=True))
    backwards = names_longitude_first(layout.heading("position"))
    return [
        pair_in(text_of(cell), longitude_first=backwards) or (cell, "")
        for cell in table.column(columns["position"])
    ]


def read_positions(layout: Layout, pairs: list[Pair], options: ReadOptions) -> Positions:
    numbers = NumberColumn.of(cell for pair in pairs for cell in pair)
    points = _as_written(pairs, numbers, options)
    located = np.isfinite(points).all(axis=1) & points.any(axis=1)
    in_metres = located & (np.abs(points) > _SMALLEST_METRES).any(axis=1)
    projected = in_metres.sum() > located.sum() / 2
    system = _system(layout.table.sheet.crs, options.crs, projected)
    if projected and not (system and system.is_projected):
        message = _(
            "{file} has projected metres, such as {value}, and not degrees. "
            "Name their UTM zone or EPSG code.",
            file=layout.file,
            value=quoted(_shown(pairs[int(in_metres.argmax())][::-1])),
        )
        raise Question(message, "crs", "28N")
    findings = []
    if not projected:
        points = np.array([_degrees(pair) for pair in pairs]).reshape(-1, 2)
        findings = _apply_stated_sides(layout, points, getattr(options, layout.kind.swap_option))
        _wrap_pacific_longitudes(points)
    blank = (points == 0).all(axis=1)
    if system and system.is_projected == projected:
        points = system.to_degrees(np.where((in_metres == projected)[:, None], points, np.nan))
    valid = _on_the_globe(points) & ~blank
    if projected and system and valid.sum() <= located.sum() / 2:
        message = _(
            "The coordinates in {file} lie outside {system}. "
            "Check the zone, and that X and Y are not swapped.",
            file=layout.file,
            system=quoted(system.name),
        )
        raise Question(message, "crs", "28N")
    if (_on_the_globe(points[:, ::-1]) & ~valid & ~blank).sum() > valid.sum():
        message = _(
            "The latitudes in {file} go beyond 90°. Swap latitude and longitude.", file=layout.file
        )
        raise Question(message, layout.kind.swap_option)
    faults = [
        "" if fine else _fault(pair, zero)
        for pair, fine, zero in zip(pairs, valid, blank, strict=True)
    ]
    return Positions(np.where(valid[:, None], points, np.nan), faults, numbers.mark, findings)


def points_of(layout: Layout, options: ReadOptions) -> Floats:
    """Return each row's latitude and longitude, or NaN, before the rest of the list is read."""
    pairs = written_pairs(layout)
    if getattr(options, layout.kind.swap_option):
        pairs = [(second, first) for first, second in pairs]
    return read_positions(layout, pairs, options).points


def _system(stated: str | None, chosen: str | None, projected: bool) -> CoordinateSystem | None:
    """Degrees follow the file's own system if it is known, as the choice may be for metres."""
    if stated and not (chosen and projected):
        try:
            return CoordinateSystem(stated)
        except Question:
            if not chosen:
                raise
    return CoordinateSystem(chosen) if chosen else None


def _wrap_pacific_longitudes(points: Floats) -> None:
    """Lists of Fiji and its neighbours often count on past 180."""
    longitudes = points[:, 1]
    if not ((longitudes < 160) & (longitudes > -160)).any():
        longitudes[(longitudes > 180) & (longitudes < 200)] -= 360


def _apply_stated_sides(layout: Layout, points: Floats, swapped: bool) -> list[Finding]:
    """Give a minus sign to a column of unsigned degrees whose heading says south or west."""
    findings = []
    for index, axis in enumerate(("latitude", "longitude")[:: -1 if swapped else 1]):
        heading = layout.table.titles[layout.columns[axis]] if axis in layout.columns else ""
        if names_the_negative_side(heading, axis) and not (points[:, index] < 0).any():
            points[:, index] *= -1
            message = _("In {file}, the values under {heading} were given a minus sign.")
            findings.append(Finding(message.format(file=layout.file, heading=quoted(heading))))
    return findings


def _as_written(pairs: list[Pair], numbers: NumberColumn, options: ReadOptions) -> Floats:
    """Read the pairs as plain numbers. 14,812 is in degrees, but 294,215 can only be metres."""
    mark = numbers.mark
    if mark is None and numbers.doubtful_mark:
        mark = numbers.doubtful_mark
        sizes = np.abs(list(numbers.values(mark).values()))
        if (sizes > 180).mean() > 0.25:
            mark = options.decimal or other_mark(mark)
    values = numbers.values(mark)
    return np.array([[values.get(cell, np.nan) for cell in pair] for pair in pairs]).reshape(-1, 2)


def _degrees(pair: Pair) -> tuple[float, float]:
    first, second = map(parse_angle, pair)
    if first is None or second is None:
        return _NOWHERE
    if first.axis == "longitude" and second.axis == "latitude":
        return second.degrees, first.degrees
    if first.axis == "longitude" or second.axis == "latitude":
        return _NOWHERE
    return first.degrees, second.degrees


def _on_the_globe(points: Floats) -> np.ndarray:
    return np.asarray((np.abs(points) <= (90, 180)).all(axis=1))


def _shown(pair: Pair) -> str:
    return "; ".join(text_of(cell) for cell in pair if cell != "")


def _fault(pair: Pair, is_zero: bool) -> str:
    if all(map(has_no_value, pair)):
        return _("The position is empty.")
    if is_zero:
        return _("The position is 0, 0, which stands for no position.")
    return _("{value} is not a latitude and a longitude.", value=quoted(_shown(pair)))
