"""People who cannot be the members of the households that their row counts."""

import numpy as np

from reliefplan.language import _, listing, ngettext
from reliefplan.readers.findings import Finding
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.vocabulary.heading_roles import EXACT

# A row's households are too large at three times the list's usual size, within these bounds.
_LARGEST_SIZE = (15, 35)
_SPARE_PEOPLE = 25  # one household may be a whole compound


def household_mismatches(layout: Layout, entries: list[Entry]) -> list[Finding]:
    """Mark and name the rows with fewer people than households, or with far too many for them."""
    columns, table = layout.columns_of("households"), layout.table
    if not columns or "population" not in layout.columns:
        return []
    by_row = dict(zip(table.body, np.sum(list(map(table.figures, columns)), axis=0), strict=True))
    households = np.array([by_row[entry.row] for entry in entries])
    people = np.array([entry.population for entry in entries], dtype=float)
    counted = (households > 0) & np.isfinite(people)
    if not counted.any():
        return []
    largest = np.clip(3 * np.median(people[counted] / households[counted]), *_LARGEST_SIZE)
    odd = (people < households) | (people > largest * households + _SPARE_PEOPLE)
    if counted.mean() <= 0.5:  # 0 then stands for "not counted"
        odd &= counted
    # "Households with a latrine" are only some of them, and so fit on few rows.
    counts_all = table.ranks[columns[0]].get("households", 0) >= EXACT
    # The same number on every row is no count at all.
    counts_all &= len(entries) < 3 or len(set(households[counted])) > 1
    if not odd.any() or (not counts_all and odd.mean() > 0.4):
        return []
    for index in np.flatnonzero(odd):
        entries[index].odd_households = float(people[index]), float(households[index])
    rows = (
        ngettext(
            "row {row} ({place}, in {count} household)",
            "row {row} ({place}, in {count} households)",
            round(households[index]),
            row=entries[index].row,
            place=entries[index].about,
        )
        for index in sorted(np.flatnonzero(odd), key=lambda i: -max(people[i], 5 * households[i]))
    )
    message = _(
        "In {file}, the people do not fit the households on these rows: {rows}. The plan counts "
        "the people, so check them.",
        file=layout.file,
        rows=listing(rows),
    )
    return [Finding(message)]
