"""One list made of several tables: one below another, or a sheet for each district."""

import re
from collections.abc import Callable
from dataclasses import replace

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Row, Sheet, cell_at, is_blank, plain_words, text_of
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.gis.layer_sheets import ALL_LAYERS
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.readers.vocabulary.heading_roles import POSSIBLE

LayOut = Callable[[HeadedSheet], Layout]
SHEET_HEADING = "sheet"
_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{2,}")


def with_tables_below(table: HeadedSheet, lay_out: LayOut) -> tuple[HeadedSheet, list[Finding]]:
    """Put the cells of any further tables under the first one's headings.

    Raises InputError if their columns cannot be matched, as they would be misread.
    """
    rows, first_row = table.sheet.rows, table.sheet.first_row
    if not table.head or not first_row:
        return table, []
    own = rows[table.head.start : table.head.stop]
    starts = [i for i in range(table.head.stop, len(rows)) if _may_be_headings(rows[i])]
    starts = [i for i in starts if rows[i] in own or _heads_a_list(table, i)]
    if all(rows[index] in own for index in starts):
        return table, []

    def between(start: int, end: int) -> dict[int, Row]:
        return {i + first_row: rows[i] for i in range(start, end) if not is_blank(rows[i])}

    body = between(table.head.stop, starts[0])
    first, findings = lay_out(replace(table, chosen=dict(body))), []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        if rows[start] in own or not between(start + 1, end):
            body |= between(start + 1, end)
            continue
        other = lay_out(replace(_headed_at(table, start), chosen=between(start + 1, end)))
        where = {"file": first.file, "row": start + first_row}
        if role := _unmatched_role(first, other):
            message = _(
                "{file}, row {row} holds the headings of another table, whose column for {role} "
                "cannot be matched with the first table's. Give both the same headings, or move "
                "it to a sheet of its own."
            )
            raise InputError(message.format(role=quoted(_(ROLE_NAMES[role])), **where))
        body |= _rearranged(first, other)
        message = _("{file}, row {row} holds new headings, by which the rows below it were read.")
        findings.append(Finding(message.format(**where)))
    return replace(table, chosen=body), findings


def _may_be_headings(row: Row) -> bool:
    """A quick first look: several cells, and none that ends like a number."""
    texts = 0
    for cell in reversed(row):
        if not isinstance(cell, str) or (cell[-1:].isdigit() and not cell[:1].isalpha()):
            return False
        texts += cell != ""
    return texts > 1


def _headed_at(table: HeadedSheet, index: int) -> HeadedSheet:
    titles = [" ".join(text_of(cell).split()) for cell in table.sheet.rows[index]]
    return HeadedSheet(table.sheet, titles, [""] * len(titles), range(index, index + 1))


def _heads_a_list(table: HeadedSheet, index: int) -> bool:
    """A summary below a list has headings too, but no positions."""
    other = _headed_at(table, index)
    words = [{plain_words(title) for title in each.titles} - {""} for each in (table, other)]
    if words[0] == words[1]:
        return True
    roles = {role: rank for ranks in other.ranks for role, rank in ranks.items()}
    if roles.get("position", 0) > POSSIBLE or {"latitude", "longitude"} <= roles.keys():
        return True
    # In words that we do not know: a full row of text, after a gap and above a position.
    rows = table.sheet.rows
    below = (text_of(cell) for row in rows[index + 1 : index + 2] for cell in row)
    return (
        len(words[1]) == sum(map(bool, other.titles)) >= 4
        and sum(cell != "" for cell in rows[index - 1]) <= 1
        and sum(_DEGREES.fullmatch(text) is not None for text in below) >= 2
    )


def _sources(first: Layout, other: Layout) -> list[int | None]:
    """Return the other table's column for each of the first's: by heading, or else by role."""
    sources = [other.whole.find(each, by_letter=False) for each in first.whole.headings]
    for role, column in first.columns.items():
        if sources[column] is None and not first.added.get(role):
            sources[column] = other.columns.get(role)
    return sources


def _unmatched_role(first: Layout, other: Layout) -> str | None:
    """Return a role that decides the plan, and that the other table has no sure column for."""
    sources = _sources(first, other)
    size = first.kind.size_role if first.kind.size_role in first.columns else "households"
    for role in size, "latitude", "longitude", "position":
        if any(sources[column] is None for column in first.columns_of(role)):
            return role
    return None


def _rearranged(first: Layout, other: Layout) -> dict[int, Row]:
    sources, width = _sources(first, other), len(other.whole.titles)
    # Cells beyond the headings stay, as they betray a stray separator.
    return {
        number: [*(cell_at(row, source) for source in sources), *filter(None, row[width:])]
        for number, row in other.whole.body.items()
    }


def all_sheets(first: Layout, layouts: list[Layout]) -> tuple[Sheet, list[Layout]]:
    """Return the lists on these sheets as one, with a column that names each row's sheet.

    Also return the sheets that hold no such list, and so were passed over.
    """
    rows: list[Row] = [[*first.whole.titles, SHEET_HEADING]]
    if any(first.whole.tags):
        rows.append([*first.whole.tags, ""])
    origins, passed_over = {}, []
    for layout in layouts:
        name = layout.whole.sheet.name
        role = _unmatched_role(first, layout)
        if role and layout.has_positions and (layout.undecided or "households" in layout.columns):
            message = _(
                "In {file}, the column for {role} on sheet {sheet} cannot be matched with that on "
                "{first}. Give the sheets the same headings, or choose one.",
                file=first.file,
                role=quoted(_(ROLE_NAMES[role])),
                sheet=quoted(name),
                first=quoted(first.whole.sheet.name),
            )
            raise Question(message, first.kind.sheet_option, "NAME")
        if role or not layout.whole.body or layout.whole.sheet.hidden:
            passed_over.append(layout)
            continue
        width = len(first.whole.titles)
        for number, row in _rearranged(first, layout).items():
            rows.append([*row[:width], name])
            origins[len(rows)] = name, number
    hidden_rows = sum(layout.whole.sheet.hidden_rows for layout in layouts)
    return Sheet(rows, ALL_LAYERS, hidden_rows=hidden_rows, origins=origins), passed_over
