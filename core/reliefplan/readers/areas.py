"""Lists and distances put together as areas."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.language import _, listing, number
from reliefplan.model import Area, InputError, Site, Village
from reliefplan.readers.cells import cell_at, text_of
from reliefplan.readers.checks.plausibility import likely_mistakes
from reliefplan.readers.findings import BadRow, BadRows, Finding, Question, bad_rows_summary, quoted
from reliefplan.readers.matrices.distance_file import read_distances
from reliefplan.readers.options import SITES, VILLAGES, ListKind, ReadOptions
from reliefplan.readers.places.column_roles import lay_out, missing_column
from reliefplan.readers.places.entries import Entry, PlaceList
from reliefplan.readers.source import MOST_SITES, Source


@dataclass(frozen=True)
class Reading:
    area: Area
    findings: Sequence[Finding] = ()
    skipped: Sequence[BadRow] = ()
    account: Sequence[str] = ()
    """A sentence on how each file was understood."""

    @property
    def warnings(self) -> list[str]:
        skipped = [str(row) for row in self.skipped]
        if skipped:
            skipped.insert(0, bad_rows_summary(self.skipped) + " " + _("They were left out."))
        return [*skipped, *map(str, self.findings)]


def read_list(
    source: Source, kind: ListKind, options: ReadOptions, *, has_distances: bool
) -> PlaceList:
    return PlaceList(lay_out(source, kind, options), options, needs_positions=not has_distances)


def read_area(
    villages: Source, sites: Source | None, distances: Source | None, options: ReadOptions
) -> Reading:
    """Read an area that can be solved. Raises InputError, which names the cause and the cure."""
    return solvable(inspect_area(villages, sites, distances, options))


def inspect_area(
    villages: Source, sites: Source | None, distances: Source | None, options: ReadOptions
) -> Reading:
    """Read an area, even if it has more candidate sites than can be solved."""
    village_list = read_list(villages, VILLAGES, options, has_distances=bool(distances))
    site_list = read_list(sites, SITES, options, has_distances=bool(distances)) if sites else None
    return assemble(villages.stem, village_list, site_list, distances, options)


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
    skipped = _agreed_skips(lists, options)
    places = _places(name, village_list.usable, site_list.usable if site_list else None, options)
    return _with_lists(_reading(name, *places, distances, options), lists, skipped)


def read_areas_by(
    column: str,
    villages: Source,
    sites: Source | None,
    distances: Source | None,
    options: ReadOptions,
) -> dict[str, Reading]:
    """Read one area for each value of a column. Sites are split too if they have that column."""
    village_list = read_list(villages, VILLAGES, options, has_distances=bool(distances))
    groups = _groups(village_list, column)
    if groups is None:
        raise InputError(missing_column(village_list.layout, column))
    site_list = read_list(sites, SITES, options, has_distances=bool(distances)) if sites else None
    site_groups = site_list and _groups(site_list, column)
    lists = [village_list, site_list] if site_list else [village_list]
    skipped = _agreed_skips(lists, options)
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
        readings[name] = solvable(reading)
    return readings


def _part_of(whole: Area, name: str, villages: list[Village], sites: list[Site]) -> Area:
    rows = [whole.village_index[village.id] for village in villages]
    columns = [whole.site_index[site.id] for site in sites]
    return Area(name, villages, sites, np.asarray(whole.distances_km)[np.ix_(rows, columns)])


def read_onto(
    area: Area, sites: Source | None, distances: Source | None, options: ReadOptions
) -> Reading:
    """Return an area with other candidate sites, other distances, or both."""
    if sites is None and distances is None:
        return Reading(area)
    if distances is None and area.distances_km is not None:
        raise outdated_distances(area.name)
    lists = [read_list(sites, SITES, options, has_distances=bool(distances))] if sites else []
    for each in lists:
        each.check_ids(each.entries)
    skipped = _agreed_skips(lists, options)
    new_sites = [_site(entry, options) for each in lists for entry in each.usable] or area.sites
    reading = _reading(area.name, area.villages, new_sites, distances, options)
    reading = replace(reading, area=replace(reading.area, credit=area.credit))
    return _with_lists(reading, lists, skipped)


def outdated_distances(name: str) -> Question:
    message = _("The distances of {area} are to its own sites. Add distances to the new ones.")
    return Question(message.format(area=name), "distances", "FILE")


def too_many_sites(name: str, sites: Sequence[Site]) -> list[Finding]:
    if len(sites) <= MOST_SITES:
        return []
    message = _(
        "{area} has {count} candidate sites, and the limit is {most}. Add a column “candidate” "
        "with yes or no, add a list of sites, or split the area by district.",
        area=name,
        count=number(len(sites)),
        most=number(MOST_SITES),
    )
    return [Finding(message)]


def solvable(reading: Reading) -> Reading:
    for finding in too_many_sites(reading.area.name, reading.area.sites):
        raise InputError(finding.text)
    return reading


def _groups(places: PlaceList, column: str) -> dict[str, tuple[str, list[Entry]]] | None:
    """Return each group's name and usable entries, by a key that ignores case and spacing."""
    index = places.layout.table.find(column)
    if index is None:
        return None
    names: dict[str, str] = {}
    members = defaultdict(list)
    for entry in places.entries:
        name = " ".join(text_of(cell_at(entry.cells, index)).split())
        if not name:
            entry.faults.append(_("{heading} is empty.", heading=quoted(column)))
        if not entry.faults:
            names.setdefault(name.casefold(), name)
            members[name.casefold()].append(entry)
    return {key: (name, members[key]) for key, name in names.items()}


def _agreed_skips(lists: list[PlaceList], options: ReadOptions) -> list[BadRow]:
    for each in lists:
        if not each.usable:
            message = _(
                "No row can be used. Check the columns. The first is: {row}", row=each.bad_rows[0]
            )
            raise Question(message, each.layout.kind.columns_option, "ROLE=HEADING")
    bad_rows = [row for each in lists for row in each.bad_rows]
    if bad_rows and not options.skip_bad_rows:
        raise BadRows(bad_rows)
    return bad_rows


def _capacity(entry: Entry, options: ReadOptions) -> float | None:
    return options.site_capacity if entry.capacity is None else entry.capacity


def _site(entry: Entry, options: ReadOptions) -> Site:
    position = entry.latitude, entry.longitude
    return Site(entry.id, entry.name, *position, _capacity(entry, options), entry.cost)


def _places(
    name: str, entries: list[Entry], site_entries: list[Entry] | None, options: ReadOptions
) -> tuple[list[Village], list[Site]]:
    villages = [Village(e.id, e.name, e.population or 0, e.latitude, e.longitude) for e in entries]
    if site_entries is not None:
        sites = [_site(entry, options) for entry in site_entries]
    else:
        sites = [
            Site.in_village(village, _capacity(entry, options), entry.cost)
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
        raise InputError(finding.text)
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
    account = [each.layout.account() for each in lists]
    return Reading(
        reading.area, [*findings, *reading.findings], skipped, [*account, *reading.account]
    )
