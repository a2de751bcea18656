"""A planner's own ration: a row for each commodity, with its grams a day and its pack."""

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.model.rations import Commodity
from reliefplan.readers.cells import (
    Cell,
    Row,
    cell_at,
    has_no_value,
    is_blank,
    plain_words,
    text_of,
)
from reliefplan.readers.findings import quoted
from reliefplan.readers.formats.sheets_of_file import open_sheets
from reliefplan.readers.source import Source
from reliefplan.readers.values.numbers import is_number, parse_number

_TOTALS = {"total", "totals", "totale", "sum", "somme"}
_GRAMS = {"g", "gr", "gram", "grams", "gramme", "grammes", "gramos", "gramas"}
_PACKS = {"pack", "packs", "bag", "bags", "sac", "sacs", "colis", "emballage", "saco"}
_LEAST_DAILY_GRAMS = 5
"""A whole ration that is lighter than this must have been written in kilograms."""


def read_ration(source: Source) -> tuple[Commodity, ...]:
    """Read each row as a name, grams a day and perhaps kilograms a pack. Raises InputError."""
    sheet = open_sheets(source, None)[0][0]
    rows = [(n, row) for n, row in enumerate(sheet.rows, sheet.first_row) if not is_blank(row)]
    start = next((at for at, (_n, row) in enumerate(rows) if any(map(is_number, row))), len(rows))
    # What stands above the figures is a title or the headings. More than that is a row at fault.
    tables = [at for at, (_n, row) in enumerate(rows[:start]) if len(row) - row.count("") > 1]
    start = tables[0] + 1 if tables else start
    columns = _columns(rows[start - 1][1] if tables else [], [row for _n, row in rows[start:]])
    ration = tuple(
        _commodity(source.name, number, [cell_at(row, column) for column in columns])
        for number, row in rows[start:]
        if plain_words(text_of(cell_at(row, columns[0]))) not in _TOTALS
    )
    if not ration:
        message = _(
            "{file} holds no ration. Give a row for each commodity: its name, the grams a "
            "person a day, and the kilograms a pack."
        )
        raise InputError(message.format(file=source.name))
    if sum(each.grams_per_day for each in ration) < _LEAST_DAILY_GRAMS:
        message = _(
            "{file}: the whole ration weighs under {least} g a day. Give grams, not kilograms."
        )
        raise InputError(message.format(file=source.name, least=_LEAST_DAILY_GRAMS))
    return ration


def _columns(headings: Row, rows: list[Row]) -> list[int]:
    """Take the columns in their order, unless the headings put the packs before the grams."""
    first = min((next(at for at, cell in enumerate(row) if cell != "") for row in rows), default=0)
    words = set(plain_words(text_of(cell_at(headings, first + 1))).split())
    is_swapped = words & _PACKS and not words & _GRAMS
    return [first, first + 2, first + 1] if is_swapped else [first, first + 1, first + 2]


def _commodity(file: str, row: int, cells: list[Cell]) -> Commodity:
    name, grams, pack = cells
    try:
        pack_kg = None if pack == "" or has_no_value(pack) else _number(pack)
        return Commodity(text_of(name), _number(grams), pack_kg)
    except InputError as error:
        message = _("{file}, row {row}: {cause} Correct that row.", file=file, row=row, cause=error)
        raise InputError(message) from None


def _number(cell: Cell) -> float:
    if isinstance(cell, float):
        return cell
    readings = {parse_number(cell, mark) for mark in ".,"} - {None}
    if len(readings) != 1:
        raise InputError(_("{text} is not a clear number.", text=quoted(cell)))
    return readings.pop() or 0.0
