"""Rows that are one place: once for each round of a survey, or for each group of its people."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from reliefplan.language import _, listing
from reliefplan.readers.cells import Cell, cell_at, plain_words, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.row_counts import choice_question, value_key, value_of
from reliefplan.readers.vocabulary import mentions, says
from reliefplan.readers.vocabulary.heading_roles import EXACT

_SAME_KM, _ROUGHLY_KM = 0.2, 2.0
_KM_PER_DEGREE = 111.2
_MOST_NAMESAKES_COMPARED = 50
_SERIAL = re.compile(r"(row-)?\d+|(uuid:)?[\da-f-]{20,}")


def same_places(entries: list[Entry], *, roughly: bool = False) -> list[list[Entry]]:
    """Return the groups of two or more rows that share a name or an id, and a position.

    A position that is taken again on another visit agrees only `roughly`.
    """
    reach_km = _ROUGHLY_KM if roughly else _SAME_KM
    groups: list[list[Entry]] = []
    by_label: dict[tuple[str, ...], list[list[Entry]]] = defaultdict(list)
    names = [plain_words(entry.name) for entry in entries]
    if roughly:  # a place with no name is known by its position
        spots = (f"{e.latitude:.3f} {e.longitude:.3f}" if e.latitude else "" for e in entries)
        names = [name or spot for name, spot in zip(names, spots, strict=True)]
    name_counts, id_counts = Counter(filter(None, names)), Counter(entry.id for entry in entries)
    for entry, name in zip(entries, names, strict=True):
        if name_counts[name] < 2 and id_counts[entry.id] < 2:
            continue
        same_id = by_label[("id", entry.id)]
        namesakes = by_label[("name", name, *map(value_key, entry.districts))] if name else []
        fitting = [g for g in same_id[:_MOST_NAMESAKES_COMPARED] if _fits_its_id(g[0], entry)]
        for group in namesakes[-_MOST_NAMESAKES_COMPARED:]:
            km = _km(group[0], entry)
            fitting += [group] * (km <= reach_km or (roughly and math.isnan(km)))
        if fitting:
            fitting[0].append(entry)
        else:
            groups.append([entry])
            same_id.append(groups[-1])
            namesakes.append(groups[-1])
    return [group for group in groups if len(group) > 1]


def _fits_its_id(first: Entry, second: Entry) -> bool:
    """Two different villages may have been given one id by mistake."""
    km = _km(first, second)
    has_its_name = plain_words(first.name) == plain_words(second.name)
    return km <= _SAME_KM or (has_its_name and not km > _ROUGHLY_KM)


def _km(first: Entry, second: Entry) -> float:
    """Return NaN if a position is missing."""
    south, west, north, east = (
        math.nan if degrees is None else degrees
        for entry in (first, second)
        for degrees in (entry.latitude, entry.longitude)
    )
    across = ((east - west + 180) % 360 - 180) * math.cos(math.radians(south))
    return _KM_PER_DEGREE * math.hypot(north - south, across)


def check_rounds(layout: Layout, entries: list[Entry], *, merging: bool) -> None:
    """Raises a Question if places come again for each value of a column."""
    table = layout.table
    groups = same_places(entries, roughly=True)
    share = sum(map(len, groups)) / len(entries)
    for column, kind in _dividing_columns(layout, groups):
        is_wanted = len(layout.where.get(column, ())) > 1 and merging
        if kind == "round" and not is_wanted:
            message = _(
                "In {file}, the same places repeat, once for each round in {heading}, so their "
                "people would count several times. Choose one round."
            )
        elif merging or share < 0.5 or len(groups) < 2:
            continue
        else:
            message = _(
                "In {file}, the same places repeat, once for each value of {heading}. If these are "
                "rounds of a survey, choose one. If they are different people, merge the rows "
                "that are one place."
            )
        text = message.format(file=layout.file, heading=quoted(table.headings[column]))
        totals = [value_of(each) for each in set(table.column(column)) if means_everyone(each)]
        question = choice_question(text, layout, table, column, suggested=sorted(totals)[:1])
        raise question if kind == "round" else question.or_else("merge_rows")


def means_everyone(cell: Cell) -> bool:
    """Whether a value is like "all" beside "f" and "m"."""
    return says("<all>|<sum>", text_of(cell))


def _dividing_columns(layout: Layout, groups: list[list[Entry]]) -> Iterator[tuple[int, str]]:
    """Yield the columns that tell a place's rows apart, those of rounds first."""
    table = layout.table
    for kind, words in ("round", "<round>"), ("date", "<date>"), ("other", ""):
        for column in layout.spare_columns if groups else ():
            if words and not mentions(words, f"{table.questions[column]} {table.tags[column]}"):
                continue
            if not words and len(set(table.column(column))) > len(table.body) / 2:
                continue
            values = [{value_key(cell_at(each.cells, column)) for each in g} for g in groups]
            if sum(len(each) > 1 for each in values) > (0 if kind == "round" else len(groups) / 2):
                yield column, kind


def groups_text(groups: list[list[Entry]]) -> str:
    return listing(
        _(
            "{place} (rows {rows})",
            place=quoted(group[0].name or group[0].id),
            rows=", ".join(str(entry.row) for entry in group[:6]) + "…" * (len(group) > 6),
        )
        for group in groups
    )


def repeats_warning(file: str, groups: list[list[Entry]]) -> list[Finding]:
    """Warn of a place with several rows. Rows that are just alike have their own warning."""
    groups = [g for g in groups if len({(e.population, e.latitude, e.longitude) for e in g}) > 1]
    if not groups:
        return []
    message = _(
        "In {file}, these places have several rows, and each row was counted: {places}. Remove "
        "any that are out of date, or merge them.",
        file=file,
        places=groups_text(groups),
    )
    return [Finding(message, "merge_rows")]


def reported_twice(entries: list[Entry], *, trust_ids: bool) -> list[list[Entry]]:
    """Return the namesakes that are near enough to be one place, whose position was taken twice.

    With `trust_ids`, codes such as "OR1684" tell places apart. A row's serial number never does.
    """
    named = [e for e in entries if e.name and e.latitude is not None and not e.faults]
    return [
        group
        for group in same_places(named, roughly=True)
        if not trust_ids
        or len({entry.id for entry in group}) < len(group)
        or _SERIAL.fullmatch(group[0].id)
    ]


def nearby_warning(layout: Layout, entries: list[Entry]) -> list[Finding]:
    """Merging is no cure here: two informants' counts are of the same people."""
    has_codes = "id" in layout.columns and (
        layout.table.ranks[layout.columns["id"]].get("id", EXACT) >= EXACT
    )
    groups = [
        group
        for group in reported_twice(entries, trust_ids=has_codes)
        if any(_km(group[0], entry) > _SAME_KM for entry in group)
    ]
    if not groups:
        return []
    message = _(
        "In {file}, these have the same name and lie within 2 km, so may be one place that was "
        "reported more than once: {places}. Each row was counted. Keep one row for each place.",
        file=layout.file,
        places=groups_text(groups),
    )
    return [Finding(message)]
