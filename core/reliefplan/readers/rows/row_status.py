"""Rows that the list itself marks as not counting: rejected submissions and closed sites."""

from collections.abc import Iterator

from reliefplan.language import _, listing
from reliefplan.readers.cells import Cell, cell_at, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.options import SITES
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.repeated_places import same_places
from reliefplan.readers.rows.row_counts import value_of, where_example
from reliefplan.readers.vocabulary import mentions, says

_AROUND = "(?:<place>|<filler>|<neutral>|<in_use>|<yes>|<no>)"
_OWN_STATUS = f"({_AROUND} ){{0,4}}(<status>|<in_use>)( {_AROUND}){{0,4}}"
_CLOSED = "(<place> |<closed_detail> )?<closed>( <closed_detail>| .*\\d.*)?"


def set_aside(layout: Layout, entries: list[Entry]) -> tuple[dict[int, str], list[Finding]]:
    """Return the cause for each row to leave out, by its number, and the warnings that say so.

    A column that the planner chose rows by is left to their choice.
    """
    causes: dict[int, str] = {}
    findings = []
    for column in layout.spare_columns:
        if column in layout.where or not (marks := _marks(layout, column)):
            continue
        heading = quoted(layout.table.headings[column])
        marked = [entry for entry in entries if cell_at(entry.cells, column) in marks]
        values = dict.fromkeys(map(value_of, layout.table.column(column)))
        if doubtful := list(_only_word_on_a_place(layout, column, entries, marked)):
            message = _(
                "In {file}, these rows are rejected, but were kept, as nothing is approved yet and "
                "no other row has their village: {rows}. Choose rows by {heading} to leave them "
                "out.",
                file=layout.file,
                rows=_rows(doubtful),
                heading=heading,
            )
            others = [value for value in values if not says("<rejected>", value)]
            example = where_example(layout.table, column, others or ["VALUE"], layout)
            findings.append(Finding(message, layout.kind.where_option, example, column=column))
        kept = {entry.row for entry in doubtful}
        if marked := [entry for entry in marked if entry.row not in kept]:
            for entry in marked:
                value = quoted(text_of(cell_at(entry.cells, column)))
                causes[entry.row] = _("{heading} is {value}.", heading=heading, value=value)
            message = _(
                "In {file}, {heading} is {values} on these rows, so they were left out: {rows}. "
                "Choose rows by that column to keep them.",
                file=layout.file,
                heading=heading,
                values=" / ".join(sorted(quoted(text_of(mark)) for mark in marks)),
                rows=_rows(marked),
            )
            example = where_example(layout.table, column, list(values)[:12], layout)
            findings.append(Finding(message, layout.kind.where_option, example, column=column))
    return causes, findings


def _marks(layout: Layout, column: int) -> set[Cell]:
    """Return the values of a column that rule a row out."""
    table = layout.table
    heading, tag = table.questions[column], table.tags[column].lower()
    # In a list of villages, "market status" says nothing of the village.
    is_status = says(_OWN_STATUS, heading) or tag.startswith("#status")
    is_status |= (
        layout.kind is SITES
        and says("<status>( .*)?|.* <status>", heading)
        and (
            not mentions("roads?|routes?|water|eau|markets?|marche|latrines?|access|acces", heading)
        )
    )
    if mentions("<review>", heading):
        ruled_out = "<rejected>"
    elif is_status:
        asks = mentions("<in_use>", heading) and not mentions("<status>", heading)
        ruled_out = f"<rejected>|{_CLOSED}" + "|<no>|0" * asks
    else:
        return set()
    return {cell for cell in set(table.column(column)) if says(ruled_out, text_of(cell))}


def _only_word_on_a_place(
    layout: Layout, column: int, entries: list[Entry], marked: list[Entry]
) -> Iterator[Entry]:
    """Yield the rejected villages that nothing replaces, while the review has approved no row.

    Leaving one out would send no food to a village that may only await its correction.
    """
    table = layout.whole
    is_review = layout.kind is not SITES and mentions("<review>", table.questions[column])
    if not is_review or any(says("<approved>", text_of(c)) for c in set(table.column(column))):
        return
    repeated = {entry.row for group in same_places(entries, roughly=True) for entry in group}
    for entry in marked:
        if entry.row not in repeated and not entry.faults:
            yield entry


def _rows(entries: list[Entry]) -> str:
    return listing(
        _("row {row} ({place})", row=entry.row, place=entry.about or "?") for entry in entries
    )
