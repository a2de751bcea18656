"""Lists and distances put together as areas."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.language import _, listing, number
from reliefplan.model import Area, InputError, Site, Village
from reliefplan.model.area import DistrictColumn, LeftOutRow, OddHouseholds, with_routes_kept
from reliefplan.model.routes import Routes
from reliefplan.readers.cells import Row, cell_at, text_of
from reliefplan.readers.checks.plausibility import likely_mistakes
from reliefplan.readers.findings import BadRow, Finding, Question, bad_rows_summary, quoted
from reliefplan.readers.in_need import for_those_in_need, no_share_column
from reliefplan.readers.list_reader import NO_FILES, ListReader, PeopleFiles, sites_alone
from reliefplan.readers.lists import (
    agreed_skips,
    area_name,
    left_out_rows,
    sites_of,
)
from reliefplan.readers.matrices.distance_file import read_distances
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.source import MOST_SITES, Source


@dataclass(frozen=True)
class Reading:
    area: Area
    findings: Sequence[Finding] = ()
    skipped: Sequence[BadRow] = ()
    account: Sequence[str] = ()
    """A sentence on how each file was understood."""
    earlier_routes: Routes | None = None
    """Those that the area had, if its new sites are not among the places that were routed."""

    @property
    def warnings(self) -> list[str]:
        return [*skipped_warnings(self.skipped), *map(str, self.findings)]


def skipped_warnings(rows: Sequence[BadRow]) -> list[str]:
    outcome = _("They were left out.")
    return [f"{bad_rows_summary(rows)} {outcome}", *map(str, rows)] if rows else []


def read_area(
    villages: Source,
    sites: Source | None,
    distances: Source | None,
    options: ReadOptions,
    files: PeopleFiles = NO_FILES,
) -> Reading:
    """Read an area that can be solved. Raises InputError, which names the cause and the cure."""
    return solvable(inspect_area(villages, sites, distances, options, files))


def inspect_area(
    villages: Source,
    sites: Source | None,
    distances: Source | None,
    options: ReadOptions,
    files: PeopleFiles = NO_FILES,
) -> Reading:
    """Read an area, even if it has more candidate sites than can be solved."""
    reader = ListReader(villages, sites, files, options, has_distances=bool(distances))
    lists = reader.read_villages(), reader.read_sites()
    return assemble(area_name(villages, options), *lists, distances, options)


def assemble(
    name: str,
    village_list: PlaceList,
    site_list: PlaceList | None,
    distances: Source | None,
    options: ReadOptions,
) -> Reading:
    lists = [village_list, site_list] if site_list else [village_list]
    for each in lists:
        each.check_ids(each.entries)
    skipped = agreed_skips(lists, options)
    places = _places(name, village_list.usable, site_list.usable if site_list else None, options)
    reading = _with_lists(_reading(name, *places, distances, options), lists, skipped)
    districts = _districts(village_list, village_list.usable)
    left_out = [row for each in lists for row in left_out_rows(each)]
    area = replace(
        reading.area, districts=districts, left_out=left_out, estimate=village_list.estimate
    )
    area = replace(area, odd_households=odd_households(village_list.usable))
    return replace(reading, area=_in_need(area, village_list.usable, options))


def odd_households(entries: list[Entry]) -> list[OddHouseholds]:
    return [
        OddHouseholds(entry.id, *entry.odd_households)
        for entry in entries
        if entry.odd_households is not None
    ]


def _in_need(area: Area, entries: list[Entry], options: ReadOptions) -> Area:
    share = options.share_in_need
    if isinstance(share, str):
        return for_those_in_need(area, [entry.share or 0 for entry in entries])
    return area if share is None else for_those_in_need(area, share)


def _districts(places: PlaceList, entries: list[Entry]) -> list[DistrictColumn]:
    columns = zip(*(entry.districts for entry in entries), strict=True)
    return [
        DistrictColumn(heading, values)
        for heading, values in zip(places.district_headings, columns, strict=True)
        if any(values)
    ]


def read_areas_by(
    column: str,
    villages: Source,
    sites: Source | None,
    distances: Source | None,
    options: ReadOptions,
    files: PeopleFiles = NO_FILES,
) -> dict[str, Reading]:
    """Read one area for each value of a column. Sites are split too if they have that column."""
    reader = ListReader(villages, sites, files, options, has_distances=bool(distances))
    village_list, site_list = reader.read_villages(split_by=column), reader.read_sites()
    groups = _groups(village_list, column)
    if groups is None:
        raise InputError(village_list.layout.missing_column(column))
    site_groups = site_list and _groups(site_list, column)
    lists = [village_list, site_list] if site_list else [village_list]
    skipped = agreed_skips(lists, options)
    if site_list and site_groups and (spare := site_groups.keys() - groups.keys()):
        message = _("The sites of {names} were not used, as no village is there.")
        names = listing(quoted(site_groups[key][0]) for key in sorted(spare))
        site_list.findings.append(Finding(message.format(names=names)))
    whole = (
        assemble(villages.stem, village_list, site_list, distances, options) if distances else None
    )
    readings = {}
    for key, (name, entries) in groups.items():
        village_list.check_ids(entries)
        site_entries = None
        if site_list:
            site_entries = site_groups.get(key, ("", []))[1] if site_groups else site_list.usable
            site_list.check_ids(site_entries)
        places = _places(name, entries, site_entries, options)
        if whole is None:
            reading = _with_lists(_reading(name, *places, None, options), lists, skipped)
        else:
            reading = replace(whole, area=_part_of(whole.area, name, *places))
        left_out = [row for each in lists for row in _left_out_of(each, column, key, set(groups))]
        area = replace(reading.area, districts=_districts(village_list, entries), left_out=left_out)
        estimate = village_list.estimate and replace(village_list.estimate, districts=())
        area = replace(area, estimate=estimate, odd_households=odd_households(entries))
        area = _in_need(area, entries, options)
        readings[name] = solvable(replace(reading, area=area))
    return readings


def _left_out_of(places: PlaceList, column: str, key: str, keys: set[str]) -> list[LeftOutRow]:
    """Return one group's left-out rows, and those that belong to no area and so may be its own."""
    table = places.layout.table
    index, others = table.find(column), keys - {key}
    return [
        row
        for row in left_out_rows(places)
        if row in places.left_out_elsewhere
        or _group_name(table.body.get(row.row, []), index).casefold() not in others
    ]


def _group_name(cells: Row, index: int | None) -> str:
    return " ".join(text_of(cell_at(cells, index)).split())


def _part_of(whole: Area, name: str, villages: list[Village], sites: list[Site]) -> Area:
    rows = [whole.village_index[village.id] for village in villages]
    columns = [whole.site_index[site.id] for site in sites]
    km = np.asarray(whole.distances_km)[np.ix_(rows, columns)]
    return replace(
        whole,
        name=name,
        villages=villages,
        sites=sites,
        distances_km=km,
        districts=(),
        in_need=None,
    )


def read_onto(
    area: Area,
    sites: Source | None,
    distances: Source | None,
    options: ReadOptions,
    files: PeopleFiles = NO_FILES,
) -> Reading:
    """Return an area with other candidate sites, other distances or another share in need."""
    if files.people or files.totals or (files.boundary and sites is None):
        message = _("People, totals and a boundary apply to a list, and {area} is not one.")
        raise InputError(message.format(area=area.name))
    if isinstance(options.share_in_need, str):
        raise no_share_column(options.share_in_need)
    area = _in_need(area, [], options)
    if sites is None and any(options.where.values()):
        message = _("Rows can only be chosen from a list, and {area} is not one.", area=area.name)
        raise InputError(message)
    if sites is None and distances is None:
        return Reading(_with_site_capacity(area, options))
    if distances is None and area.distances_km is not None:
        raise outdated_distances(area.name)
    lists = (
        [sites_alone(sites, files.boundary, options, has_distances=bool(distances))]
        if sites
        else []
    )
    for each in lists:
        each.check_ids(each.entries)
    skipped = agreed_skips(lists, options)
    new_sites = [site for each in lists for site in sites_of(each.usable, options)]
    new_sites = new_sites or list(_with_site_capacity(area, options).sites)
    reading = _reading(area.name, area.villages, new_sites, distances, options)
    left_out = [*area.left_out, *(row for each in lists for row in left_out_rows(each))]
    changed = replace(
        area,
        sites=new_sites,
        distances_km=reading.area.distances_km,
        routes=None,
        left_out=tuple(dict.fromkeys(left_out)),
    )
    routed = with_routes_kept(area, changed)
    reading = _with_lists(replace(reading, area=routed or changed), lists, skipped)
    return replace(reading, earlier_routes=area.routes if routed is None else None)


def _with_site_capacity(area: Area, options: ReadOptions) -> Area:
    lacking = set(area.sites_without_capacity)
    if options.site_capacity is None or not lacking:
        return area
    sites = [
        replace(s, capacity=options.site_capacity) if s.id in lacking else s for s in area.sites
    ]
    return replace(area, sites=sites)


def outdated_distances(name: str) -> Question:
    message = _("The distances of {area} are to its own sites. Add distances to the new ones.")
    return Question(message.format(area=name), "distances", "FILE")


def too_many_sites(name: str, sites: Sequence[Site]) -> list[Finding]:
    if len(sites) <= MOST_SITES:
        return []
    message = _(
        "{area} has {count} candidate sites, and the limit is {most}. Add a column “candidate” "
        "with yes or no, add a list of sites, or choose the rows of a smaller district.",
        area=name,
        count=number(len(sites)),
        most=number(MOST_SITES),
    )
    return [Finding(message, "where", "COLUMN=VALUE")]


def solvable(reading: Reading) -> Reading:
    for finding in too_many_sites(reading.area.name, reading.area.sites):
        raise finding.as_question()
    return reading


def _groups(places: PlaceList, column: str) -> dict[str, tuple[str, list[Entry]]] | None:
    """Return each group's name and usable entries, by a key that ignores case and spacing."""
    index = places.layout.table.find(column)
    if index is None:
        return None
    names: dict[str, str] = {}
    members = defaultdict(list)
    for entry in places.entries:
        name = _group_name(entry.cells, index)
        if not name:
            entry.faults.append(_("{heading} is empty.", heading=quoted(column)))
        if not entry.faults:
            names.setdefault(name.casefold(), name)
            members[name.casefold()].append(entry)
    return {key: (name, members[key]) for key, name in names.items()}


def _places(
    name: str, entries: list[Entry], site_entries: list[Entry] | None, options: ReadOptions
) -> tuple[list[Village], list[Site]]:
    villages = [Village(e.id, e.name, e.population or 0, e.latitude, e.longitude) for e in entries]
    if site_entries is not None:
        sites = sites_of(site_entries, options)
    else:
        sites = [
            Site.in_village(village, entry.capacity_or(options.site_capacity), entry.cost)
            for village, entry in zip(villages, entries, strict=True)
            if entry.candidate
        ]
    if not sites:
        raise InputError(_("{area} has no candidate site. Mark at least one.", area=name))
    return villages, sites


def _reading(
    name: str,
    villages: Sequence[Village],
    sites: Sequence[Site],
    distances: Source | None,
    options: ReadOptions,
) -> Reading:
    if distances is None:
        area = Area(name, villages, sites)
        return Reading(area, likely_mistakes(area))
    for finding in too_many_sites(name, sites):
        raise finding.as_question()
    km, account, findings = read_distances(distances, villages, sites, options)
    area = Area(name, villages, sites, km)
    return Reading(area, [*findings, *likely_mistakes(area)], account=[account])


def _with_lists(reading: Reading, lists: list[PlaceList], skipped: list[BadRow]) -> Reading:
    findings = [finding for each in lists for finding in each.findings]
    villages = lists[0].entries if len(lists) > 1 else []
    if any(not entry.candidate or entry.capacity or entry.cost for entry in villages):
        message = _("The candidate sites are those of {sites}, and not those of {villages}.")
        findings.append(
            Finding(message.format(villages=lists[0].layout.file, sites=lists[1].layout.file))
        )
    account = [line for each in lists for line in each.account]
    return Reading(
        reading.area, [*findings, *reading.findings], skipped, [*account, *reading.account]
    )
