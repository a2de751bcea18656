"""Choosing the column for each role, by its heading and by its cells."""

from reliefplan.language import _
from reliefplan.readers.cells import has_no_value, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.formats.gis.layer_sheets import GEOMETRY_HEADING
from reliefplan.readers.options import SITES, VILLAGES, Choices, as_list
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.label_columns import choose_id, choose_name, is_a_class_code, is_text
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.readers.places.people_column import choose_people
from reliefplan.readers.places.positions import pair_in
from reliefplan.readers.values.degrees import parse_angle
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.values.shapes import shape_in
from reliefplan.readers.vocabulary import mentions
from reliefplan.readers.vocabulary.heading_roles import (
    ANY_DISTRICT,
    COORDINATE_ROLES,
    EXACT,
    LIKELY,
    POSSIBLE,
    names_only_a_position,
    without_axis,
)

_SAMPLE_ROWS = 500
_FEW_ROWS = 5
_SAME_DEGREES = 0.01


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
    wanted = [role for role in layout.kind.roles if role not in settled]
    _assign_position(layout, [role for role in wanted if role in COORDINATE_ROLES])
    for role in "households", "candidate", "capacity", "cost":
        if role in wanted and (ranks := _fitting_columns(layout, role)):
            _assign(layout, role, ranks)
    # Ids are judged against the positions, and people against the other figures. Names come last,
    # as the headings of other roles often mention the place too.
    if "id" in wanted:
        choose_id(layout, _fitting_columns(layout, "id"))
    if "population" in wanted:
        choose_people(layout)
    if "name" in wanted:
        choose_name(layout, _fitting_columns(layout, "name"), may_set_id="id" in wanted)


def _assign_position(layout: Layout, roles: list[str]) -> None:
    """Take the position of a district, a person or another place only if there is no other."""
    table = layout.table
    if layout.has_positions:
        return
    fitting = {role: _fitting_columns(layout, role) for role in roles}
    foreign = f"<elsewhere>|<person>|<amenity>|{ANY_DISTRICT}"
    own = {
        role: {i: rank for i, rank in ranks.items() if not mentions(foreign, table.titles[i])}
        for role, ranks in fitting.items()
    }
    offered = {*layout.columns, *(role for role in own if own[role])}
    preferred = own if "position" in offered or {"latitude", "longitude"} <= offered else fitting
    for role in roles:
        ranks = _partners(layout, role, fitting[role]) or preferred[role]
        ranks = {i: rank for i, rank in ranks.items() if i not in layout.columns.values()}
        if ranks and not layout.has_positions:
            _assign(layout, role, ranks)
    if not layout.has_positions and "position" in roles and not layout.undecided:
        _assign_outlines(layout)
    role = "position" if "position" in layout.columns else "latitude"
    if role in roles and role in layout.columns:
        _doubt_position(layout, role, preferred)


def _partners(layout: Layout, role: str, ranks: dict[int, int]) -> dict[int, int]:
    """Return the columns that are named like the other axis, so that two pairs are never mixed."""
    table = layout.table
    axis = {"latitude": "longitude", "longitude": "latitude"}.get(role, "")
    if (other := layout.columns.get(axis)) is None:
        return {}
    style = without_axis(table.titles[other]), table.ranks[other].get(axis)
    return {i: rank for i, rank in ranks.items() if (without_axis(table.titles[i]), rank) == style}


def _assign_outlines(layout: Layout) -> None:
    """A shape can be nothing but a position, whatever its heading."""
    for index in range(len(layout.table.titles)):
        cells = layout.table.sample(index)[:_FEW_ROWS]
        if cells and all(shape_in(text_of(cell)) for cell in cells):
            layout.columns["position"] = index
            return


def _doubt_position(layout: Layout, role: str, fitting: dict[str, dict[int, int]]) -> None:
    """Ask if a heading says more than "latitude", and a plainer column puts the rows elsewhere."""
    table, taken = layout.table, layout.columns[role]
    if mentions("<elsewhere>", table.titles[taken]):
        message = _(
            "In {file}, the positions were read from {heading}. Check that they are where the "
            "people are now.",
            file=layout.file,
            heading=quoted(table.headings[taken]),
        )
        layout.findings.append(Finding(message, layout.kind.columns_option, f"{role}=HEADING"))
    if names_only_a_position(table.questions[taken]) or table.tags[taken]:
        return
    for other_role in "latitude", "position":
        for index in fitting.get(other_role, ()):
            if names_only_a_position(table.questions[index]) and _lie_apart(table, taken, index):
                layout.undecided[other_role] = [taken, index]
                return


def _lie_apart(table: HeadedSheet, first: int, second: int) -> bool:
    """Whether two columns, of latitudes or of whole positions, mostly give other latitudes."""

    def latitude(text: str) -> float | None:
        angle = parse_angle((pair_in(text) or [text])[0])
        return angle.degrees if angle and abs(angle.degrees) <= 90 else None

    rows = list(zip(table.column(first), table.column(second), strict=True))[:_SAMPLE_ROWS]
    pairs = [(latitude(text_of(one)), latitude(text_of(other))) for one, other in rows]
    gaps = [abs(one - other) for one, other in pairs if one and other]
    return sum(gap > _SAME_DEGREES for gap in gaps) > len(gaps) / 2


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
        and not (role == "id" and is_a_class_code(layout, index))
    }


def _assign(layout: Layout, role: str, ranks: dict[int, int]) -> None:
    table = layout.table
    best = max(ranks, key=ranks.__getitem__)
    others = [i for i in ranks if i != best and table.column(i) != table.column(best)]
    if tied := [index for index in others if ranks[index] == ranks[best]]:
        layout.undecided[role] = [best, *tied]
        return
    layout.columns[role] = best
    sure = ranks[best] >= EXACT and all(ranks[index] < LIKELY for index in others)
    if role == "capacity" and mentions("<other_capacity>", table.titles[best]):
        message = _(
            "In {file}, {heading} was read as the supply that a site can hold, but seems to count "
            "something else. If so, use no column for the capacity.",
            file=layout.file,
            heading=quoted(table.headings[best]),
        )
        layout.findings.append(Finding(message, layout.kind.columns_option, "capacity="))
    elif not sure and layout.kind is SITES and role in ("capacity", "cost"):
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
        fitting = sum(map(is_text, sample))
    else:
        fitting = sum(map(is_number, sample))
    return fitting > len(sample) / 2


def _is_position(text: str) -> bool:
    pair = pair_in(text)
    return pair is not None and all(is_number(part) or parse_angle(part) for part in pair)
