"""Tables as a workbook or as CSV, in which no name can become a formula."""

import csv
import io
import textwrap
from typing import Any

import xlsxwriter

from reliefplan.exports.report import Report
from reliefplan.language import separators
from reliefplan.presentation.tables.table import Table, is_empty

_NUMBER_FORMATS = {
    "count": "#,##0",
    "amount": "#,##0.00",
    "tonnes": "#,##0.000",
    "share": "0.0%",
    "km": "0.0",
}
_FORMULA_STARTS = "=", "+", "-", "@"
_LONGEST_CELL = 32_767
_WIDEST_COLUMN = 70


def workbook(report: Report) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, title in report.titles.items():
            _fill(book, book.add_worksheet(title), report.sheet(name), wrapped=name == "summary")
    return content.getvalue()


def _fill(book: Any, sheet: Any, table: Table, *, wrapped: bool) -> None:
    heading = book.add_format({"bold": True, "bg_color": "#eef3f5", "text_wrap": True, "bottom": 1})
    layout = {"valign": "top", **({"text_wrap": True, "align": "left"} if wrapped else {})}
    text = book.add_format({"num_format": "@", **layout})  # stays text if it is edited, too
    whole = book.add_format({"num_format": _NUMBER_FORMATS["count"], **layout})
    for across, column in enumerate(table.columns):
        numeric = book.add_format({"num_format": _NUMBER_FORMATS.get(column.kind, 0), **layout})
        _write_text(sheet, 0, across, column.heading, heading)
        widest = 12
        for down, row in enumerate(table.rows, start=1):
            if isinstance(value := row[across], str):
                _write_text(sheet, down, across, value, text)
                widest = max(widest, len(value))
            elif not is_empty(value):
                is_whole = column.kind == "amount" and value == round(value)  # not "6.00" centres
                sheet.write_number(down, across, value, whole if is_whole else numeric)
        sheet.set_column(across, across, min(widest, _WIDEST_COLUMN) + 3)
    sheet.freeze_panes(1, 0)


def _write_text(sheet: Any, down: int, across: int, value: str, style: Any) -> None:
    if len(value) > _LONGEST_CELL:  # a region's list of centres, last in its row, runs on
        for further, part in enumerate(textwrap.wrap(value, _LONGEST_CELL)):
            _write_text(sheet, down, across + further, part, style)
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich-text XML, unless it comes in pieces.
        sheet.write_rich_string(down, across, value[0], value[1], value[2:], style)
    else:
        sheet.write_string(down, across, value, style)


def csv_bytes(table: Table) -> bytes:
    """Write CSV as Excel expects it in the current language, with a mark that says UTF-8."""
    decimal_mark = separators()[0]

    def cell(value: Any) -> str:
        if isinstance(value, str):
            return "'" + value if value.lstrip().startswith(_FORMULA_STARTS) else value
        if is_empty(value):
            return ""
        return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".").replace(".", decimal_mark)

    content = io.StringIO()
    writer = csv.writer(content, delimiter=";" if decimal_mark == "," else ",")
    writer.writerows([cell(value) for value in row] for row in (table.headings, *table.rows))
    return content.getvalue().encode("utf-8-sig")
