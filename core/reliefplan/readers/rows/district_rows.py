"""A district's own row among its villages. With a position, it looks like one more village."""

import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from reliefplan.language import _, listing
from reliefplan.readers.cells import Cell, cell_at, plain_words, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.places.districts import district_columns
from reliefplan.readers.places.entry import Entry, rows_text
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.row_counts import choice_question, value_of
from reliefplan.readers.vocabulary import mentions, says
from reliefplan.readers.vocabulary.heading_roles import ANY_DISTRICT

_DEEPEST_NESTING = 4
_MOST_LEVELS = 12
_KIND_OF_PLACE = rf"<place>|{ANY_DISTRICT}|ppl\w*"  # the last as in gazetteers
_WIDE_LEVEL = r"(adm\w* )?(<country>|<region>|<district>|adm(in)? \d)( <filler> .*)?"
_P_CODE = re.compile(r"[A-Z]{2,3}\d{2,20}")
_LONG_ODDS = 500


def district_rows(layout: Layout, entries: list[Entry]) -> tuple[set[int], list[Finding]]:
    """Return the numbers of the rows that are the sum of other rows, and the warnings.

    Raises a Question if a column calls some rows districts, but they are no such sum.
    """
    counted = [entry for entry in entries if entry.population is not None]
    # A place with a row for each group of its people is another matter.
    if 2 * len({(e.name, e.latitude, e.longitude) for e in counted}) <= len(counted):
        return set(), []
    sums = _heads_of_runs(counted) or _heads_of_runs(counted[::-1])
    doubtful = []
    if not sums:
        named = list(_named_as_districts(layout, counted))
        for entry, members in named or _coded_as_districts(counted):
            if _are_equal(_people([entry]), _people(members)):
                sums.append(entry)
            elif _people([entry]) > _people(members) and (
                _is_called_a_district(entry) or not named
            ):
                doubtful.append(entry)
    found = {entry.row for entry in sums}
    sums += _by_level(layout, [entry for entry in counted if entry.row not in found])
    found = {entry.row for entry in sums}
    skipped = _("In {file}, these rows are the total of other rows, and were skipped: {rows}.")
    kept = _(
        "In {file}, these rows may be whole districts, whose people would then count twice: "
        "{rows}. Remove them if so."
    )
    return found, [
        Finding(message.format(file=layout.file, rows=rows_text(rows)))
        for message, rows in (
            (skipped, sorted(sums, key=lambda entry: entry.row)),
            (kept, [entry for entry in doubtful if entry.row not in found]),
        )
        if rows
    ]


def _people(entries: Sequence[Entry]) -> float:
    return sum(entry.population or 0 for entry in entries)


def _are_equal(whole: float, parts: float) -> bool:
    """Projected figures are rounded one by one."""
    return whole > 0 and abs(whole - parts) < min(0.5 + whole / 2000, 5)


def _is_no_coincidence(wholes: list[float], parts: list[float]) -> bool:
    """A few round numbers often add up to another by chance."""
    step = math.gcd(*map(round, parts)) or 1
    return len(set(parts)) > 3 and math.prod(each / step for each in wholes[:9]) > _LONG_ODDS


def _heads_of_runs(entries: list[Entry]) -> list[Entry]:
    """Return the heads, if the whole list is made of rows that are each followed by their parts.

    One village may equal the next few by chance, but not all through a list.
    """
    sizes = [entry.population or 0 for entry in entries]

    def end_of_run(start: int, depth: int, heads: list[int]) -> int | None:
        if depth == 0:
            return start + 1
        heads.append(start)
        at, parts = start + 1, 0.0
        while at < len(sizes) and (sizes[at] == 0 or not _are_equal(sizes[start], parts)):
            parts += sizes[at]
            end = end_of_run(at, depth - 1 if sizes[at] else 0, heads)
            if end is None or parts > sizes[start] + 5:
                return None
            at = end
        return at if _are_equal(sizes[start], parts) else None

    for depth in range(_DEEPEST_NESTING, 0, -1):
        heads: list[int] = []
        at: int | None = 0
        while at is not None and at < len(sizes):
            at = end_of_run(at, depth, heads)
        parts = [sizes[index] for index in set(range(len(sizes))) - set(heads)]
        if at is None or len(parts) * depth < 1.5 * len(heads):
            continue
        if _is_no_coincidence([sizes[index] for index in heads], parts):
            return [entries[index] for index in heads]
    return []


def _is_called_a_district(entry: Entry) -> bool:
    return not entry.name or mentions(ANY_DISTRICT, entry.name)


def _named_as_districts(
    layout: Layout, entries: list[Entry]
) -> Iterator[tuple[Entry, list[Entry]]]:
    """Yield each row with no name or its district's, and the other rows of that district."""
    if "name" not in layout.columns:
        return
    if not district_columns(layout):  # then the other rows are those below it
        heads = [index for index, entry in enumerate(entries) if _is_called_a_district(entry)]
        for start, end in itertools.pairwise([*heads, len(entries)] if heads[:1] == [0] else []):
            if end - start > 2 and entries[start].name:
                yield entries[start], entries[start + 1 : end]
        return
    suspects, members = [], defaultdict(list)
    for entry in entries:
        own = tuple(filter(None, entry.districts))
        if own and _is_named_after(entry, own[-1]):
            suspects.append((entry, own))
        else:
            for depth in range(len(own)):
                members[own[: depth + 1]].append(entry)
    yield from ((entry, members[own]) for entry, own in suspects if len(members[own]) > 1)


def _coded_as_districts(entries: list[Entry]) -> Iterator[tuple[Entry, list[Entry]]]:
    """Yield each row whose P-code begins the codes of others, as "NE01" does "NE01003"."""
    by_code = {entry.id: entry for entry in entries if _P_CODE.fullmatch(entry.id)}
    members = defaultdict(list)
    for code, entry in by_code.items():
        shorter = (code[:length] for length in range(len(code) - 2, 2, -1))
        if parent := next((each for each in shorter if each in by_code), None):
            members[parent].append(entry)
    yield from ((by_code[code], rows) for code, rows in members.items() if len(rows) > 1)


def _is_named_after(entry: Entry, district: str) -> bool:
    name, district = plain_words(entry.name), plain_words(district)
    return name in ("", district) or (district in name and _is_called_a_district(entry))


def _by_level(layout: Layout, entries: list[Entry]) -> list[Entry]:
    """Return the rows of each level, such as "District", that hold the same people as the rest."""
    table, districts = layout.table, district_columns(layout)
    if not entries:
        return []
    largest = max(entries, key=lambda entry: entry.population or 0)
    for column in layout.spare_columns:
        if column in layout.where or column in districts:
            continue
        if not _may_hold_levels(table.sample(column), cell_at(largest.cells, column)):
            continue
        levels: dict[Cell, list[Entry]] = defaultdict(list)
        for entry in entries:
            levels[cell_at(entry.cells, column)].append(entry)
        if not 1 < len(levels) <= _MOST_LEVELS:
            continue
        if not (wide := _wide_levels(table.subjects[column], levels)):
            continue
        rest = _people([entry for level in levels if level not in wide for entry in levels[level]])
        is_named = mentions("<level>", table.subjects[column]) or all(
            says(ANY_DISTRICT, text_of(level)) for level in wide
        )
        if is_named and all(_are_equal(_people(levels[level]), rest) for level in wide):
            return [entry for level in wide for entry in levels[level]]
        message = _(
            "In {file}, {heading} is {values} on some rows. If these are whole districts, "
            "their people would count twice. Choose the values to plan for.",
            file=layout.file,
            heading=quoted(table.headings[column]),
            values=listing(quoted(text_of(each)) for each in wide),
        )
        others = [value_of(level) for level in levels if level not in wide]
        raise choice_question(message, layout, table, column, suggested=others)
    return []


def _may_hold_levels(sample: list[Cell], of_the_largest: Cell) -> bool:
    """A quick first look, for a survey's many columns: the largest row is of a rare level."""
    counts = Counter(sample)
    if not 0 < len(counts) <= _MOST_LEVELS:
        return False
    is_rare = counts[of_the_largest] < 0.75 * max(counts.values())
    return is_rare or len(sample) < 100 or any(says(ANY_DISTRICT, text_of(c)) for c in counts)


def _wide_levels(heading: str, levels: dict[Cell, list[Entry]]) -> list[Cell]:
    """Return the values of a column whose rows are few and large, and seem to be districts."""
    commonest = max(levels, key=lambda level: len(levels[level]))
    small = levels[commonest]
    sizes = [entry.population or 0 for entry in small]
    everyone = _people([entry for rows in levels.values() for entry in rows])
    of_places = says(_KIND_OF_PLACE, text_of(commonest))
    of_kinds = of_places or mentions("<kind>|<level>", heading)
    of_levels = mentions("<level>", heading) and (of_places or mentions(r"adm\w*|geo\w*", heading))

    def is_wide(level: Cell) -> bool:
        rows, text, people = levels[level], text_of(level), _people(levels[level])
        is_large = median(entry.population or 0 for entry in rows) > 1.5 * median(sizes)
        if not is_large or says("<place>", text):
            return False
        if of_kinds and says(_WIDE_LEVEL, text):
            return True
        if 2 * len(rows) > len(small):
            return False
        # A municipality may stand beside villages, or hold them.
        if of_levels or (of_kinds and says(ANY_DISTRICT, text) and 4 * len(rows) <= len(small)):
            return people >= 0.9 * sum(sizes)
        adds_up = _are_equal(people, sum(sizes)) or _are_equal(people, everyone - people)
        return adds_up and _is_no_coincidence([people], sizes)

    return list(filter(is_wide, levels))
