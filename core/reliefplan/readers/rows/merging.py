"""Making one village of the rows that are one place, without counting anyone twice."""

from reliefplan.language import _
from reliefplan.readers.cells import cell_at
from reliefplan.readers.findings import Finding
from reliefplan.readers.places.entry import Entry, rows_text
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.repeated_places import groups_text, means_everyone
from reliefplan.readers.vocabulary import mentions

Group = list[Entry]
_MORE_THAN_A_HOUSEHOLD = 30


def merged(
    layout: Layout, entries: list[Entry], groups: list[Group]
) -> tuple[list[Entry], list[Finding]]:
    """Give each group's first row the people of all, and return the entries that remain."""
    counted = [_without_parts(layout, group) for group in groups]
    # With no label to go by, it takes several places to tell a total from a coincidence.
    with_a_total = sum(map(_has_its_total, counted))
    if with_a_total > max(1, sum(len(group) > 2 for group in counted) / 2):
        counted = [[max(g, key=_people)] if _has_its_total(g) else g for g in counted]
    findings = _warnings(layout, groups, counted)
    for (first, *rest), rows in zip(groups, counted, strict=True):
        first.population = sum(map(_people, rows))
        for entry in rest:
            first.candidate |= entry.candidate
            # A site's own figures are repeated on each of its rows, not shared out among them.
            first.capacity = entry.capacity if first.capacity is None else first.capacity
            first.cost = entry.cost if first.cost is None else first.cost
    absorbed = {entry.row for group in groups for entry in group[1:]}
    return [entry for entry in entries if entry.row not in absorbed], findings


def _people(entry: Entry) -> float:
    return entry.population or 0


def _without_parts(layout: Layout, group: Group) -> Group:
    """Where a column says "all" on some rows, as for sex or age, the others are their parts."""
    for column in layout.spare_columns:
        wholes = [entry for entry in group if means_everyone(cell_at(entry.cells, column))]
        if wholes and sum(map(_people, wholes)) >= max(map(_people, group)):
            group = wholes
    return group


def _has_its_total(group: Group) -> bool:
    """Whether the other rows add up to the largest: once, or once each by sex and by age."""
    *parts, whole = sorted(map(_people, group))
    if len(parts) < 2 or whole == parts[-1]:
        return False
    times = round(sum(parts) / whole)
    return 1 <= times <= min(3, len(parts) / 2) and abs(sum(parts) - times * whole) < 0.5


def _warnings(layout: Layout, groups: list[Group], counted: list[Group]) -> list[Finding]:
    findings = []
    totals = [
        entry
        for group, rows in zip(groups, counted, strict=True)
        for entry in rows
        if len(rows) < len(group)
    ]
    if totals:
        message = _(
            "In {file}, these rows already count everyone in their place, so its other rows were "
            "not added to them: {rows}."
        )
        findings.append(Finding(message.format(file=layout.file, rows=rows_text(totals))))
    table = layout.table
    of_the_visit = [
        column
        for column in layout.spare_columns
        if mentions("<date>|<person>", table.questions[column]) and column not in layout.where
    ]
    others = [
        column
        for column in layout.spare_columns
        if column not in of_the_visit and not table.titles[column].startswith("_")
    ]

    def may_be_the_same_people(group: Group) -> bool:
        def differ(columns: list[int]) -> bool:
            return any(len({cell_at(e.cells, each) for e in group}) > 1 for each in columns)

        sizes = list(map(_people, group))
        if len(group) < 2 or max(sizes) < _MORE_THAN_A_HOUSEHOLD:
            return False
        are_alike = min(sizes) > 0.8 * max(sizes)
        return _has_its_total(group) or ((are_alike or differ(of_the_visit)) and not differ(others))

    if doubtful := list(filter(may_be_the_same_people, counted)):
        message = _(
            "In {file}, the merged rows of these places may count the same people more than once: "
            "{places}. If so, keep one row for each."
        )
        findings.append(Finding(message.format(file=layout.file, places=groups_text(doubtful))))
    return findings
