"""Tables in a web page or in Excel's XML, which many systems export under the name .xls."""

import re
from html.parser import HTMLParser

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, trimmed
from reliefplan.readers.source import check_rows, check_size

_START = re.compile(
    r"\s*(<(\?xml|!doctype|!--|html|head|body|meta|table|div|style|(\w+:)?workbook)|mime-version:)",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"-?\d{1,30}(\.\d+)?([eE][-+]?\d\d?)?", re.ASCII)
_MOST_COLUMNS = 2000


def is_markup(text: str) -> bool:
    return _START.match(text[:1000]) is not None


def markup_sheets(name: str, text: str, encoding: str, limit_rows: bool) -> list[Sheet]:
    """Return a sheet for each table. Raises InputError if there is none."""
    parser = _TableParser(name, limit_rows)
    if text.lstrip().startswith("<"):  # a web archive has an encoding of its own
        parser.feed(text)
        parser.close()
    tables = [table for table in parser.tables if sum(len(row) > 1 for row in table.rows) > 1]
    if not tables:
        message = _(
            "{file} is a web page or XML with no table, and so not a kind of file that can be "
            "read. If Excel opens it, save it from there as XLSX."
        )
        raise InputError(message.format(file=name))
    return [
        Sheet(table.rows, table.name or (str(count) if len(tables) > 1 else ""), encoding=encoding)
        for count, table in enumerate(tables, 1)
    ]


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[Row] = []
        self.spans: dict[int, tuple[int, Cell]] = {}
        """For a column, the last row that a cell above reaches down to, and what it puts there."""

    def add(self, cell: Cell, at: int, across: int, down: int) -> None:
        """`at` is the cell's column from 1, or 0 for the next that is free."""
        row = self.rows[-1]
        self.fill_spans(at - 1)
        # As in a workbook, a label belongs to each row that it spans, and a number does not.
        label = cell if isinstance(cell, str) and cell[:1].isalpha() else ""
        for offset in range(min(across, _MOST_COLUMNS - len(row))):
            if down > 1:
                self.spans[len(row)] = len(self.rows) + down - 1, "" if offset else label
            row.append("" if offset else cell)

    def fill_spans(self, up_to: int = 0) -> None:
        row = self.rows[-1]
        while True:
            last, label = self.spans.get(len(row), (0, ""))
            if last < len(self.rows) and len(row) >= min(up_to, _MOST_COLUMNS):
                return
            row.append(label if last >= len(self.rows) else "")


class _TableParser(HTMLParser):
    """It expands no entity of the file's own, and follows no link."""

    def __init__(self, file: str, limit_rows: bool) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._file, self._limit_rows = file, limit_rows
        self._open: list[_Table] = []
        self._sheet_name = ""
        self._cell: dict[str, str] | None = None
        """The attributes of the cell being read."""
        self._texts: list[str] = []
        self._is_hidden = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        named = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()  # HTML may leave cells and rows unclosed
        if tag == "worksheet":
            self._sheet_name = named.get("name", "")
        elif tag == "table":
            self._open.append(_Table(self._sheet_name))
            self.tables.append(self._open[-1])
        elif tag in ("tr", "row") and self._open:
            # Spans let a small file stand for very many cells.
            self._cells += sum(map(len, self._open[-1].rows[-1:]))
            check_size(self._file, 4 * self._cells)
            self._open[-1].rows.append([])
            if self._limit_rows:
                check_rows(self._file, len(self._open[-1].rows) - 1)
        elif tag in ("td", "th", "cell") and self._open and self._open[-1].rows:
            self._cell, self._texts = named, []
        elif tag == "data" and self._cell is not None:
            self._cell |= named
        elif tag in ("br", "p", "div"):
            self._texts.append(" ")
        elif tag in ("script", "style", "comment"):
            self._is_hidden = True

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag in ("tr", "row") and self._open and self._open[-1].rows:
            self._open[-1].fill_spans()
        elif tag == "table" and self._open:
            self._open.pop()
        elif tag in ("script", "style", "comment"):
            self._is_hidden = False

    def handle_data(self, data: str) -> None:
        if self._cell is not None and not self._is_hidden:
            self._texts.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def close(self) -> None:
        super().close()
        self._end_cell()

    def _end_cell(self) -> None:
        if (named := self._cell) is None:
            return

        def count(key: str) -> int:
            value = named.get(key, "")
            return int(value) if value.isdecimal() and len(value) < 8 else 0

        text = trimmed(" ".join("".join(self._texts).split()))
        # Excel notes a number's true value beside what it shows.
        exact = text if named.get("type") == "Number" else named.get("num", "")
        cell = float(exact) if _NUMBER.fullmatch(exact) else text
        across = max(count("colspan"), count("mergeacross") + 1)
        down = max(count("rowspan"), count("mergedown") + 1)
        self._open[-1].add(cell, count("index"), across, down)
        self._cell = None
