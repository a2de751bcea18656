"""How much a zipped workbook holds, counted before any of it is loaded."""

import re
from collections import Counter
from zipfile import ZipFile, ZipInfo

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.readers.source import MOST_BYTES, MOST_ROWS, check_rows, check_size

_CHUNK = 2**22
_MARKUP_OF_A_CELL = 30
_MOST_MARKUP = 120 * 2**20
"""Bytes that do not count towards the size, so that a list fits as XLSX if it is modest as CSV."""
_MOST_CELLS_OF_A_LIST = 4_000_000
_CELLS_OF_A_PAIR = 4
_ENDINGS = {
    "rows": (b"</row>", b"</x:row>", b"</table:table-row>"),
    "cells": (b"</v>", b"</is>", b"</x:v>", b"</text:p>"),
}


def check_workbook(name: str, archive: ZipFile, limit_rows: bool) -> set[str]:
    """Raises InputError if it is too large. Returns the long sheets of distances, to pass over."""
    size = sum(part.file_size for part in archive.infolist())
    if size > MOST_BYTES + _MOST_MARKUP:
        check_size(name, size)
    sheets = {
        part.filename: _counts(archive, part)
        for part in archive.infolist()
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml|content\.xml", part.filename)
    }
    markup = _MARKUP_OF_A_CELL * sum(counts["cells"] for counts in sheets.values())
    passed_over = set()
    for part, counts in sheets.items() if limit_rows else ():
        rows = min(counts["rows"], counts["cells"]) - 1  # a row may hold nothing but formatting
        if rows > MOST_ROWS and counts["cells"] <= _CELLS_OF_A_PAIR * (rows + 1):
            passed_over.add(part)
        if part not in passed_over or len(passed_over) == len(sheets):
            check_rows(name, rows)
            if counts["cells"] > _MOST_CELLS_OF_A_LIST:
                message = _(
                    "{file} has too many rows and columns: the limit is {most} filled cells. "
                    "Save only the rows and columns that you need.",
                    file=name,
                    most=number(_MOST_CELLS_OF_A_LIST),
                )
                raise InputError(message)
    check_size(name, size - min(markup, _MOST_MARKUP))
    return passed_over


def _counts(archive: ZipFile, part: ZipInfo) -> Counter[str]:
    counts = Counter[str]()
    with archive.open(part) as content:
        tail = b""
        while chunk := content.read(_CHUNK):
            joined = tail + chunk  # an ending may lie across two chunks
            for key, endings in _ENDINGS.items():
                counts[key] += sum(joined.count(each) - tail.count(each) for each in endings)
            tail = joined[-30:]
    return counts
