"""Cells, and the sheets that every kind of file is turned into."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

Cell = str | float
"""A float comes from a format that stores numbers, so its separators are never in doubt."""
Row = list[Cell]

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u2060"
_PADDING = " \t\r\n\x0b\x0c\x1a\u00a0\u2007\u2009\u202f\u3000" + _INVISIBLE
_CONTROL_CODES = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_NO_VALUE = {"", "-", "--", "–", "—", "na", "n/a", "n.a.", "nd", "n/d", "null", "none", "nan"}


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows may differ in length. An empty cell is an empty string."""

    rows: list[Row]
    name: str = ""
    first_row: int = 1
    """The number by which the planner knows `rows[0]`. If 0, that row is sure to be headings."""
    hidden: bool = False
    hidden_rows: int = 0
    encoding: str = ""
    separator: str = ""
    crs: str | None = None
    """The coordinate system, if the file states one."""
    is_layer: bool = False
    """Whether it is a layer of a GIS file, or one file of a zip."""
    is_typed: bool = False
    """Whether it was edited on a page. Its headings are then its roles, and then its districts."""
    origins: Mapping[int, tuple[str, int]] = field(default_factory=dict)
    """If it was put together from several sheets, each row's sheet and its number there."""


def trimmed(text: str) -> str:
    return text.strip(_PADDING)


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else f"{cell:.15g}"
    return unicodedata.normalize("NFC", _CONTROL_CODES.sub("", cell))


def cell_at(row: Row, column: int | None) -> Cell:
    return row[column] if column is not None and column < len(row) else ""


def is_blank(row: Row) -> bool:
    return row.count("") == len(row)


def has_no_value(cell: Cell) -> bool:
    """Whether a cell that should hold a number says that there is none. Never use it on names."""
    return isinstance(cell, str) and cell.lower() in _NO_VALUE


def without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain_words(text: str) -> str:
    """Return text in lower case, without accents or punctuation, for comparing."""
    bare = text if text.isascii() else without_accents(text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+|%", bare.casefold()))


def column_letter(index: int) -> str:
    """Return the name that a spreadsheet gives a column: A, B, … Z, AA."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
