"""Which column counts the people. It decides the whole plan, so any doubt becomes a question."""

import re
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, number
from reliefplan.model.values import Floats
from reliefplan.readers.cells import has_no_value, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary import mentions, pattern, says, words_of
from reliefplan.readers.vocabulary.heading_roles import AID_TAGS, EXACT, LIKELY

_LARGEST_CLASS_CODE = 9
_WHOLE_COUNT = r"<people>|<group>|<total>|<size>|<filler>|<neutral>|<within>|<place>|\d\d|\d{4}"
_OTHER_FIGURES = (
    "<code>|<other_code>|<other_figure>|<not_a_count>|<date>|<round>|<cost>|<capacity>|<kind>"
    "|<latitude>|<longitude>|<households>|^<row_number>$|^x$|^y$"
)


class _Count(NamedTuple):
    column: int
    rank: int
    values: Floats
    """NaN where a cell is no number."""
    is_whole: bool
    """Whether its heading speaks of all the people, or all of a group, and of nothing else."""

    @property
    def total(self) -> float:
        return float(np.nansum(self.values))


def choose_people(layout: Layout) -> None:
    """Set the column of people, or else note the columns to ask about, if there are any."""
    table = layout.table
    counts = _candidates(layout)
    if not counts:
        return
    best = max(counts, key=lambda count: (count.rank, count.is_whole, count.total))
    rivals = [count for count in counts if count is not best]
    plain = best.rank >= EXACT or best.is_whole
    # Under an unclear heading, any larger count may be the whole that this one is a part of.
    wholes = [] if plain else _larger_counts(layout, best, counts)
    if is_a_sum := _is_the_sum_of_its_parts(table, best):
        wholes = [each for each in wholes if _may_grow_with(table.figures(each), best.values)]
    if wholes or _is_in_doubt(layout, best) or any(_contends(each, best) for each in rivals):
        layout.undecided["population"] = sorted([*(each.column for each in counts), *wholes])
        return
    layout.columns["population"] = best.column
    layout.other_counts.extend(each.column for each in rivals)
    if not plain and not is_a_sum:
        message = _(
            "In {file}, the people were read from {heading}, which adds up to {sum}. Check that "
            "it counts everyone.",
            file=layout.file,
            heading=quoted(table.headings[best.column]),
            sum=number(best.total),
        )
        layout.findings.append(Finding(message, "columns", "population=HEADING"))


def _candidates(layout: Layout) -> list[_Count]:
    table, counts, unreadable = layout.table, list[_Count](), list[_Count]()
    for column, ranks in enumerate(table.ranks):
        if "population" not in ranks or column in layout.columns.values():
            continue
        count = _Count(column, ranks["population"], table.figures(column), _is_whole(table, column))
        if not holds_numbers(table, column):
            unreadable += [count] * (count.rank >= EXACT)
        elif count.rank >= EXACT or count.is_whole or not _is_a_code(layout.whole.figures(column)):
            counts.append(count)
    distinct: dict[bytes, _Count] = {}
    for count in sorted(counts, key=lambda count: (-count.rank, not count.is_whole)):
        distinct.setdefault(count.values.tobytes(), count)
    # A plain heading over cells that are no numbers gets a message for each row.
    if unreadable and all(count.rank < EXACT for count in counts):
        return [*distinct.values(), unreadable[0]]
    return list(distinct.values())


def _is_whole(table: HeadedSheet, column: int) -> bool:
    heading = table.questions[column]
    if table.tags[column].lower().startswith(AID_TAGS) or not mentions("<people>|<group>", heading):
        return False
    return (
        not _is_narrowed(heading) and not pattern(_WHOLE_COUNT).sub("", words_of(heading)).strip()
    )


def _is_narrowed(heading: str) -> bool:
    """Whether it is like "IDPs in camps", and unlike "people in this village in 2023"."""
    harmless = pattern(
        r"<group>|<within> <place>|<narrowing> ((\w+ )?\d{4}|<total>|<people>|site|village)"
    )
    return pattern("<narrowing>").search(harmless.sub("", words_of(heading))) is not None


def holds_numbers(table: HeadedSheet, column: int) -> bool:
    sample = [cell for cell in table.sample(column) if not has_no_value(cell)]
    return sum(map(is_number, sample)) > len(sample) / 2


def _is_a_code(values: Floats) -> bool:
    """Whether numbers are classes, shares or answers of yes and no, and so too small to count."""
    return bool(np.nanmax(values, initial=0) <= _LARGEST_CLASS_CODE)


def _contends(rival: _Count, best: _Count) -> bool:
    if rival.total > best.total or (rival.rank, rival.is_whole) == (best.rank, best.is_whole):
        return True
    if best.rank >= EXACT:
        return rival.rank == best.rank
    return not best.is_whole or (rival.rank == LIKELY and bool((rival.values > best.values).any()))


def _is_in_doubt(layout: Layout, count: _Count) -> bool:
    table = layout.table
    known = count.values[np.isfinite(count.values)]
    if table.tags[count.column].lower().startswith(AID_TAGS):
        return True
    if "households" in layout.columns:
        fewer = count.values < table.figures(layout.columns["households"])
        if fewer.sum() > len(known) / 2:
            return True
    if len(known) > 2 and len(set(known)) > 1 and not (known % 1).any():
        if _is_a_code(layout.whole.figures(count.column)):
            return True
        if len(known) > 20 and known.min() > 1950 and known.max() < 2050:  # years
            return True
    if count.rank >= EXACT or count.is_whole:
        return False
    if _numbers_the_rows(layout.whole, count.column):
        return True
    mostly_zero = np.count_nonzero(known) < len(known) / 2
    return _is_narrowed(table.questions[count.column]) or bool(mostly_zero)


def may_count_people(layout: Layout) -> list[int]:
    """Return the columns of numbers that have no role, and whose headings do not rule them out."""
    table = layout.table
    return [
        column
        for column, heading in enumerate(table.questions)
        if column not in layout.columns.values()
        and not mentions(_OTHER_FIGURES, heading)
        and not table.titles[column].startswith("_")
        and holds_numbers(table, column)
        and not _numbers_the_rows(layout.whole, column)
    ]


def _numbers_the_rows(table: HeadedSheet, column: int) -> bool:
    """Whether a column holds row numbers, codes or telephone numbers, to judge by its cells."""
    texts = [text_of(cell) for cell in table.sample(column)]
    if re.search(r"code\b|\bcod", words_of(table.questions[column])):  # as in "EACODE"
        return True
    if len(texts) < 3 or not all(text.isdecimal() and len(text) < 20 for text in texts):
        return False
    values = np.array(texts, dtype=float)
    if any(len(text) > 1 and text[0] == "0" for text in texts):
        return True
    if (np.diff(values) == 1).mean() > 0.7:
        return True
    digits = {len(text) for text in texts}
    are_close = min(digits) >= 5 and np.ptp(values) < 0.01 * values.min()
    return len(digits) == 1 and (are_close or min(digits) >= 8)


def _may_grow_with(values: Floats, part: Floats) -> bool:
    """A whole is larger where its part is. Codes all have as many digits, whatever the part."""
    known = np.isfinite(values + part) & (values > 0)
    values, part = values[known], part[known]
    if len(values) < 3 or len(set(np.log10(values).astype(int))) > 1 or not np.ptp(part):
        return True
    return bool(np.ptp(values) and np.corrcoef(values, part)[0, 1] > 0.8)


def counts_beside_households(layout: Layout) -> list[int]:
    """Return the columns with no role whose numbers would fill the list's households."""
    households = layout.table.figures(layout.columns["households"])

    def fills_them(values: Floats) -> bool:
        fitting = (values >= 2 * households) & (values <= 15 * households)
        return bool(fitting[households > 0].sum() > 0.75 * (households > 0).sum())

    return [each for each in may_count_people(layout) if fills_them(layout.table.figures(each))]


def _larger_counts(layout: Layout, part: _Count, known: list[_Count]) -> list[int]:
    def contains_it(values: Floats) -> bool:
        if len(values) > 1 and np.nanmax(values) == np.nanmin(values):
            return False
        return bool(np.nansum(values) > part.total and (values < part.values).mean() < 0.1)

    return [
        column
        for column in may_count_people(layout)
        if all(column != count.column for count in known)
        and contains_it(layout.table.figures(column))
    ]


def _is_the_sum_of_its_parts(table: HeadedSheet, count: _Count) -> bool:
    """Whether it is the men and the women together, say."""
    parts = [
        table.figures(column)
        for column, heading in enumerate(table.questions)
        if says("(<total> |<filler> ){0,4}<subgroup>( <total>)?", heading)
    ]
    return len(parts) > 1 and np.nansum(parts) == count.total
