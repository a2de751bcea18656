"""CSV and its relatives."""

import csv
import functools
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, trimmed
from reliefplan.readers.source import MOST_BYTES, MOST_ROWS, check_rows

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 100
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)

csv.field_size_limit(MOST_BYTES)  # a GIS export may hold a whole boundary in one cell


def delimited_sheet(name: str, text: str, encoding: str, limit_rows: bool) -> Sheet:
    hint = _EXCEL_HINT.match(text)
    text = text[hint.end() :] if hint else text
    text = text.replace("\r\r\n", "\n")  # written by scripts on Windows
    separator = hint[1] if hint and hint[1] != '"' else _separator(text)
    if limit_rows and max(text.count("\n"), text.count("\r")) > MOST_ROWS:
        # Refuse a huge list before reading it all.
        filled = filter(any, _records(text, separator, strict=False))
        check_rows(name, sum(1 for _row in itertools.islice(filled, MOST_ROWS + 2)) - 1)
    # Equal cells then share one string, which makes a large matrix several times smaller.
    clean = functools.lru_cache(maxsize=2**17)(_cleaned)
    try:
        rows = [list(map(clean, record)) for record in _records(text, separator, strict=True)]
    except csv.Error:
        rows = _rows_despite_stray_quotes(name, text, separator)
    return Sheet(rows, encoding=encoding, separator=separator)


def _records(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    # StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "replace")), "utf-8", newline=None)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _cleaned(text: str) -> Cell:
    cell = trimmed(text)
    # ="007" is how exports keep Excel from dropping leading zeros.
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' and cell.count('"') == 2 else cell


def _rows_despite_stray_quotes(name: str, text: str, separator: str) -> list[Row]:
    """Accept a quote that stays on its line. One that does not would swallow the rows below."""
    rows = []
    for index, record in enumerate(_records(text, separator, strict=False)):
        if any("\n" in cell for cell in record):
            raise InputError(
                _(
                    "{file}, row {row}: a quotation mark is never closed. Remove it or close it.",
                    file=name,
                    row=index + 1,
                )
            )
        rows.append(list(map(_cleaned, record)))
    return rows


def _separator(text: str) -> str:
    """Return the separator that splits most lines alike, starting with the headings.

    Decimal commas split every line of a French file too, but not its headings.
    """
    sample = text[:1_000_000]
    splits = {}
    for separator in _SEPARATORS:
        records = itertools.islice(_records(sample, separator, strict=False), _SAMPLE_LINES)
        widths = [len(record) for record in records]
        if counts := Counter(width for width in widths if width > 1):
            usual = counts.most_common(1)[0][0]
            first = next(index for index, width in enumerate(widths) if width >= usual)
            splits[separator] = counts.total(), first
    most = max((count for count, _first in splits.values()), default=0)
    likely = [separator for separator, (count, _first) in splits.items() if count > most / 2]
    return min(likely, key=lambda separator: splits[separator][1], default=",")
