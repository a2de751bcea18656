"""Rows that the list itself marks as not counting: rejected submissions and closed sites."""

from collections.abc import Iterator

from reliefplan.language import _, listing
from reliefplan.readers.cells import Cell, cell_at, has_no_value, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.options import SITES
from reliefplan.readers.places.entry import Entry, rows_text
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.repeated_places import same_places
from reliefplan.readers.rows.row_counts import choice_question, value_of, where_example
from reliefplan.readers.vocabulary import mentions, pattern, says

_AROUND = "(?:<place>|<filler>|<neutral>|<in_use>|<closed_detail>|<yes>|<no>|yn|\\d+)"
_OWN_STATUS = f"({_AROUND} ){{0,5}}(<status>|<in_use>|<closed>)( {_AROUND}| <closed>){{0,4}}"
# Whatever comes before it, as in "cccm_site_status".
_ENDS_IN_OWN_STATUS = ".* (site|camp|settlement|village) (<status>|<in_use>)"
_CLOSED = r"(\d+ )?(<place> |<closed_detail> )?<closed>( (?!.*(<in_use>|<harmless>)).*)?"
_IN_USE = r"(?!(.* )?(non|not|no|nao|<closed>)\b)(.* )?(<in_use>|<existing>|<harmless>)( .*)?"


def set_aside(layout: Layout, entries: list[Entry]) -> tuple[dict[int, str], list[Finding]]:
    """Return the cause for each row to leave out, by its number, and the warnings that say so.

    A column that the planner chose rows by is left to their choice. Raises a Question if a status
    may or may not mean that a place is closed.
    """
    causes: dict[int, str] = {}
    findings = []
    for column in layout.spare_columns:
        if column in layout.where:
            continue
        if not (marks := _marks(layout, column)):
            findings += _closed_but_kept(layout, column, entries)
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
                rows=rows_text(doubtful),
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
                rows=rows_text(marked),
            )
            example = where_example(layout.table, column, list(values)[:12], layout)
            findings.append(Finding(message, layout.kind.where_option, example, column=column))
    return causes, findings


def _marks(layout: Layout, column: int) -> set[Cell]:
    """Return the values of a column that rule a row out."""
    table, heading = layout.table, layout.table.subjects[column]
    if mentions("<review>", heading):
        return _saying("<rejected>", set(table.column(column)))
    if not _is_own_status(layout, column):
        return set()
    values = set(table.column(column))
    ruled_out = f"<rejected>|{_CLOSED}"
    if not mentions("<status>", heading):  # "Is the site open?", or "Closed?"
        if not mentions("<closed>", heading):
            ruled_out += "|<no>( .*)?|0"
        elif not mentions("<in_use>", heading):
            ruled_out += "|<yes>( .*)?|1"
    marks = _saying(ruled_out, values)
    _check_other_values(layout, column, values - marks)
    return marks


def _saying(template: str, cells: set[Cell]) -> set[Cell]:
    return {cell for cell in cells if says(template, text_of(cell))}


def _is_own_status(layout: Layout, column: int) -> bool:
    heading = layout.table.subjects[column]
    if layout.table.tags[column].lower().startswith("#status"):
        return True
    if _is_of_something_else(layout, heading):
        return False
    return says(f"{_OWN_STATUS}|{_ENDS_IN_OWN_STATUS}", heading) or (
        layout.kind is SITES and says("<status>( .*)?|.* <status>", heading)
    )


def _is_of_something_else(layout: Layout, heading: str) -> bool:
    """In a list of villages, "market status" and "school open" say nothing of the village."""
    names = layout.table.subjects[layout.columns["name"]] if "name" in layout.columns else ""
    things = "<amenity>" if layout.kind is SITES else "<amenity>|<service>"
    return any(each[0] not in names for each in pattern(things).finditer(heading))


def _check_other_values(layout: Layout, column: int, values: set[Cell]) -> None:
    """Beside "Active", a word that we do not know may be one more way of saying "Closed"."""
    known = _saying(f"{_IN_USE}|<yes>( .*)?|<no>|[01]|<approved>", values)
    unknown = {each for each in values - known if not has_no_value(each)}
    if not unknown or not _saying(r"(\d+ )?(<in_use>|<existing>|<yes>)( <place>)?", known):
        return
    message = _(
        "In {file}, {heading} is {values} on some rows, which may mean that those places are "
        "closed. Choose the values to plan for.",
        file=layout.file,
        heading=quoted(layout.table.headings[column]),
        values=listing(sorted(quoted(text_of(each)) for each in unknown)),
    )
    kept = sorted({value_of(each) for each in values - unknown})
    raise choice_question(message, layout, layout.table, column, suggested=kept)


def _closed_but_kept(layout: Layout, column: int, entries: list[Entry]) -> list[Finding]:
    """Warn of a status that may be the place's own, though its heading does not say so."""
    table, heading = layout.table, layout.table.subjects[column]
    if not mentions("<status>", heading) or _is_of_something_else(layout, heading):
        return []
    values = set(table.column(column))
    closed = _saying(_CLOSED, values)
    marked = [entry for entry in entries if cell_at(entry.cells, column) in closed]
    if not marked or not _saying("<in_use>", values):
        return []
    message = _(
        "In {file}, {heading} says that something is closed on these rows, which were kept: "
        "{rows}. If it is the place itself, choose rows by that column.",
        file=layout.file,
        heading=quoted(table.headings[column]),
        rows=rows_text(marked),
    )
    example = where_example(table, column, sorted(map(value_of, values - closed))[:12], layout)
    return [Finding(message, layout.kind.where_option, example, column=column)]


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
