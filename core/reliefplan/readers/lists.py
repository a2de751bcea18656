"""A list of villages and a list of sites, read side by side or on their own."""

from dataclasses import replace

from reliefplan.language import _
from reliefplan.model import InputError, Site
from reliefplan.model.area import LeftOutRow
from reliefplan.readers.findings import BadRow, BadRows, Question
from reliefplan.readers.options import SITES, VILLAGES, ListKind, ReadOptions, as_list
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.rows.chosen_rows import matching
from reliefplan.readers.source import Source

_MOST_VALUES_IN_A_NAME = 3


def read_list(
    source: Source, kind: ListKind, options: ReadOptions, *, has_distances: bool
) -> PlaceList:
    return PlaceList(lay_out(source, kind, options), options, needs_positions=not has_distances)


def with_sites_chosen(villages: Source, sites: Source | None, options: ReadOptions) -> ReadOptions:
    """Share out `where`: the sites take the conditions that some of them meet."""
    if sites is None or options.site_where or not options.where:
        return options
    unchosen = replace(options, where={})
    try:
        village_table = lay_out(villages, VILLAGES, unchosen).whole
        site_table = lay_out(sites, SITES, unchosen).whole
    except InputError:  # it comes up again when that list is read
        return options
    where, site_where = dict(options.where), {}
    for heading, values in options.where.items():
        if (column := site_table.find(heading, by_letter=False)) is None:
            continue
        cells = set(site_table.column(column))
        if village_table.find(heading) is None:
            site_where[heading] = where.pop(heading)
        elif found := [value for value in as_list(values) if matching(cells, value)]:
            site_where[heading] = found
    return replace(options, where=where, site_where=site_where)


def area_name(villages: Source, options: ReadOptions) -> str:
    chosen = {**options.people_where, **options.boundary_where, **options.where}
    values = [value for each in chosen.values() for value in as_list(each) if value]
    if not values or len(values) > _MOST_VALUES_IN_A_NAME:
        return villages.stem
    return f"{villages.stem} ({', '.join(values)})"


def agreed_skips(lists: list[PlaceList], options: ReadOptions) -> list[BadRow]:
    """Return the rows that cannot be used. Raises InputError unless they may be skipped."""
    with_blanks = any(entry.has_a_blank for each in lists for entry in each.entries)
    for each in lists:
        if not each.usable and each.cures:
            raise each.cures[0].as_question()
        if not each.usable:
            message = _(
                "No row can be used. Check the columns. The first is: {row}", row=each.bad_rows[0]
            )
            question = Question(message, each.layout.kind.columns_option, "ROLE=HEADING")
            raise question.or_else("blank_as_zero") if with_blanks else question
    bad_rows = [row for each in lists for row in each.bad_rows]
    if bad_rows and not options.skip_bad_rows:
        cures = [cure for each in lists for cure in each.cures]
        raise BadRows(bad_rows, with_blanks=with_blanks, cures=cures)
    return bad_rows


def left_out_rows(places: PlaceList) -> list[LeftOutRow]:
    rows = [*places.bad_rows, *(entry.bad_row(places.layout.file) for entry in places.set_aside)]
    own = [LeftOutRow(*row) for row in sorted(rows, key=lambda row: row.row)]
    return [*places.left_out_elsewhere, *own]


def sites_of(entries: list[Entry], options: ReadOptions) -> list[Site]:
    return [
        Site(e.id, e.name, e.latitude, e.longitude, e.capacity_or(options.site_capacity), e.cost)
        for e in entries
    ]
