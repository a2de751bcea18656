"""Choosing the column for each role, by its heading and by its cells."""

import re

from reliefplan.language import _
from reliefplan.readers.cells import has_no_value, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.formats.gis.layer_sheets import GEOMETRY_HEADING
from reliefplan.readers.options import SITES, VILLAGES, Choices, as_list
from reliefplan.readers.places.districts import is_about_a_district
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.readers.places.people_column import choose_people
from reliefplan.readers.places.positions import pair_in
from reliefplan.readers.values.degrees import parse_angle
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary.heading_roles import COORDINATE_ROLES, EXACT, LIKELY, POSSIBLE

_SAMPLE_ROWS = 500
_FEW_ROWS = 5
_JUDGED_LAST = {"id": 1, "population": 2, "name": 3}
_CODE = re.compile(r"[A-Z]{1,4}[-_]?\d{2,}[\w-]*")


def assign_roles(layout: Layout, chosen: Choices) -> None:
    """Fill in a layout's columns: first those that the planner chose, then the rest."""
    table, columns = layout.table, layout.columns
    for role, headings in chosen.items():
        found = [table.find(heading) for heading in as_list(headings) if heading]
        if indices := [index for index in dict.fromkeys(found) if index is not None]:
            columns[role], *layout.added[role] = indices
    settled = set(chosen)
    if "households" in columns:
        settled.add("population")
    if not columns.keys() & {"latitude", "longitude"} and _has_own_geometry(table):
        columns.setdefault("position", table.titles.index(GEOMETRY_HEADING))
    # Ids are judged against the positions, and people against the other figures. Names come last,
    # as the headings of other roles often mention the place too.
    for role in sorted(layout.kind.roles, key=lambda role: _JUDGED_LAST.get(role, 0)):
        if role in settled or (role in COORDINATE_ROLES and layout.has_positions):
            continue
        if role == "population":
            choose_people(layout)
        elif ranks := _fitting_columns(layout, role):
            (_assign_label if role in ("id", "name") else _assign)(layout, role, ranks)


def _has_own_geometry(table: HeadedSheet) -> bool:
    """Moving a point in a GIS changes its geometry, and leaves its other columns stale."""
    if GEOMETRY_HEADING not in table.titles:
        return False
    cells = table.column(table.titles.index(GEOMETRY_HEADING))
    return any(str(cell).startswith("POINT") for cell in cells)


def _fitting_columns(layout: Layout, role: str) -> dict[int, int]:
    # Among a survey's hundred columns, "water tank capacity" is not a centre's.
    lowest = EXACT if layout.kind is VILLAGES and role in ("capacity", "cost") else POSSIBLE
    return {
        index: each[role]
        for index, each in enumerate(layout.table.ranks)
        if each.get(role, 0) >= lowest
        and index not in layout.columns.values()
        and _content_fits(layout.table, index, role, each[role])
        and not (role == "id" and _is_a_class_code(layout, index))
    }


def _assign_label(layout: Layout, role: str, ranks: dict[int, int]) -> None:
    """A district's name repeats, so the column that tells most rows apart is the place's own."""
    table = layout.table if len(layout.table.body) >= _FEW_ROWS else layout.whole
    distinct = {index: len(set(table.column(index))) for index in ranks}
    own = [index for index in ranks if not is_about_a_district(table, index)]
    if role == "name":
        most = max((distinct[index] for index in own if ranks[index] >= LIKELY), default=0)
        own = [index for index in own if distinct[index] > most / 2]
    # A list may be of wards, and then their names are its own.
    listed = [
        index for index in ranks if index not in own and _has_a_row_each(layout, table, index)
    ]
    sure = [index for index in own if ranks[index] >= LIKELY or role == "name"]
    if fitting := sure or [*own, *listed]:
        layout.columns[role] = max(
            fitting, key=lambda index: (ranks[index], distinct[index], -index)
        )


def _count_of_places(layout: Layout, table: HeadedSheet) -> int:
    axis = layout.columns.get("position", layout.columns.get("latitude"))
    return len(table.body) if axis is None else len(set(table.column(axis)))


def _has_a_row_each(layout: Layout, table: HeadedSheet, index: int) -> bool:
    """Whether a column's values change about as often as the position does."""
    return len(set(table.column(index))) > 0.75 * _count_of_places(layout, table)


def _is_a_class_code(layout: Layout, index: int) -> bool:
    """A "code" that many places share is their kind's or their district's."""
    cells = [cell for cell in layout.table.column(index) if cell != ""]
    return 3 * len(set(cells)) <= min(len(cells), _count_of_places(layout, layout.table))


def _assign(layout: Layout, role: str, ranks: dict[int, int]) -> None:
    table = layout.table
    best = max(ranks, key=ranks.__getitem__)
    others = [i for i in ranks if i != best and table.column(i) != table.column(best)]
    if tied := [index for index in others if ranks[index] == ranks[best]]:
        layout.undecided[role] = [best, *tied]
        return
    layout.columns[role] = best
    sure = ranks[best] >= EXACT and all(ranks[index] < LIKELY for index in others)
    if not sure and layout.kind is SITES and role in ("capacity", "cost"):
        message = _(
            "In {file}, {role} was read from column {heading}. Check that it is the right one.",
            file=layout.file,
            role=quoted(_(ROLE_NAMES[role])),
            heading=quoted(table.headings[best]),
        )
        layout.findings.append(Finding(message, layout.kind.columns_option, f"{role}=HEADING"))


def _content_fits(table: HeadedSheet, index: int, role: str, rank: int) -> bool:
    """A heading that only hints at a role must be borne out by the cells below it."""
    if rank >= EXACT and role not in ("position", "name"):
        return role != "id" or any(cell != "" for cell in table.column(index))
    if role == "id":
        cells = [cell for cell in table.column(index) if not has_no_value(cell)]
        return len(set(cells)) == len(cells) > len(table.body) / 2
    filled = [cell for cell in table.column(index) if cell != ""]
    if rank >= EXACT and role == "name":  # "Location" may hold a position
        return not all(_is_position(text_of(cell)) for cell in filled[:_SAMPLE_ROWS])
    sample = [cell for cell in filled[: 10 * _SAMPLE_ROWS] if not has_no_value(cell)][:_SAMPLE_ROWS]
    if role == "position":
        fitting = sum(_is_position(text_of(cell)) for cell in sample)
    elif role in ("latitude", "longitude"):
        fitting = sum(is_number(cell) or parse_angle(cell) is not None for cell in sample)
    elif role == "name":
        fitting = sum(not is_number(cell) and not _CODE.fullmatch(str(cell)) for cell in sample)
    else:
        fitting = sum(map(is_number, sample))
    return fitting > len(sample) / 2


def _is_position(text: str) -> bool:
    pair = pair_in(text)
    return pair is not None and all(is_number(part) or parse_angle(part) for part in pair)
