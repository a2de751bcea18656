"""What a map of a plan shows, whether Leaflet draws it or the briefing does."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reliefplan.analysis.closure_effects import cut_off
from reliefplan.analysis.measures import Measures
from reliefplan.language import _, listing, percent
from reliefplan.model import Flows, Scenario
from reliefplan.presentation.maps.centre_colours import centre_colours
from reliefplan.presentation.maps.closure_marks import ClosureMark, closure_marks
from reliefplan.presentation.maps.place_positions import positions_on_map
from reliefplan.presentation.maps.trails import shared_stretches
from reliefplan.presentation.text import amounts, words
from reliefplan.presentation.text.destinations import destinations
from reliefplan.walks import flow_lines

# ColorBrewer's RdYlBu, which people with any common colour blindness can tell apart.
_SHARE_CLASSES = ((0.25, "#d73027"), (0.5, "#fc8d59"), (0.75, "#fee090"), (0.95, "#91bfdb"))
_WELL_SERVED = "#4575b4"
_NEUTRAL = "#c3ccd1"
_WIDEST_FLOW = 16
_NARROWEST_TRAIL = 1.6
_FEW_CENTRES = 45
_NEIGHBOUR = 2
_MOST_REGISTERED_TRIPS = 150
"""Beyond this, the colours alone show who goes where."""


class VillageMark(NamedTuple):
    at: list[float]
    name: str
    radius: float
    colour: str
    unmet: float
    """The share of need not met, drawn as a pale wedge so that colour is not the only sign."""
    some_at_home: bool
    site: int | None
    notes: list[str]


class SiteMark(NamedTuple):
    at: list[float]
    name: str
    half_side: float
    half_side_from_afar: float
    open: bool
    rule: str
    """Either "free", "must" or "excluded"."""
    in_village: bool
    notes: list[str]
    fill: str = "#fff"


class TripMark(NamedTuple):
    village: int
    site: int
    width: float
    note: str


class TrailMark(NamedTuple):
    line: Sequence[Sequence[float]]
    width: float
    note: str


class MapContent(NamedTuple):
    """Sizes are in pixels and depend on the area alone, so its maps share one scale."""

    villages: list[VillageMark]
    sites: list[SiteMark]
    trips: list[TripMark]
    """Those that are drawn as straight arrows."""
    trails: list[TrailMark]
    legend: list[tuple[str, str, str]]
    """Each entry is a symbol's name, a colour and a text."""
    centre_spacing: float
    """How far apart neighbouring centres usually are, in degrees. 0 if they are few."""
    closures: list[ClosureMark]

    @property
    def legend_from_afar(self) -> list[tuple[str, str, str]]:
        """The legend for a map that is too crowded for squares, arrows and wedges."""
        swaps = {"centre": "speck", "trip": "hairline", "trail": "hairline"}
        kept = (entry for entry in self.legend if entry[0] not in ("site", "wedge"))
        return [(swaps.get(symbol, symbol), colour, text) for symbol, colour, text in kept]


def share_colour(share: float) -> str:
    if math.isnan(share):
        return _NEUTRAL
    return next((colour for top, colour in _SHARE_CLASSES if share < top), _WELL_SERVED)


def map_content_of(scenario: Scenario, flows: Flows, measures: Measures | None) -> MapContent:
    """Describe a plan's map. Without measures, show the places and not how they fare."""
    population = scenario.problem.people
    crowding = min(1.0, max(0.3, math.sqrt(45 / len(population))))
    largest = population.max() or 1.0
    radii = (crowding * (3 + 12 * np.sqrt(population / largest))).round(1)
    villages = _village_marks(scenario, flows, measures, radii.tolist())
    sites = _site_marks(scenario, flows, measures is not None, villages)

    is_by_centre = measures is not None and flows.register is not None
    if is_by_centre:
        villages, sites = _coloured_by_centre(flows, villages, sites)

    def width(people: float) -> float:
        if is_by_centre:
            return 0.8
        return round(max(0.8, min(crowding * 14 * people / largest, _WIDEST_FLOW)), 1)

    has_trips = measures is not None and not (
        is_by_centre and len(flows.km) > _MOST_REGISTERED_TRIPS
    )
    made = list(flows.trips()) if has_trips else []
    lines = flow_lines(scenario.area, flows.village[: len(made)], flows.site[: len(made)])
    notes = [
        f"{villages[village].name} → {sites[site].name}: {words.people(people)}, {words.km(km)}"
        for village, site, people, km in made
    ]
    trips = [
        TripMark(village, site, width(people), note)
        for (village, site, people, _km), note, line in zip(made, notes, lines, strict=True)
        if line is None and villages[village].site != site
    ]
    trails = []
    for line, sharing in shared_stretches(lines):
        people = float(flows.people[list(sharing)].sum())
        goals = listing(dict.fromkeys(sites[flows.site[trip]].name for trip in sharing))
        note = notes[sharing[0]] if len(sharing) == 1 else f"{words.people(people)} → {goals}"
        trails.append(TrailMark(line, max(width(people), _NARROWEST_TRAIL), note))
    closures = closure_marks(scenario.area)
    results = _results_legend(flows, bool(made), bool(trails)) if measures else []
    return MapContent(
        villages,
        sites,
        trips,
        trails,
        _legend(sites) + _closures_legend(closures) + results,
        _spacing(sites),
        closures,
    )


def _coloured_by_centre(
    flows: Flows, villages: list[VillageMark], sites: list[SiteMark]
) -> tuple[list[VillageMark], list[SiteMark]]:
    """A village that is split takes the colour of its largest part."""
    colours, largest_last = centre_colours(flows), flows.people.argsort(kind="stable")
    of_village = {flows.village[trip]: colours[flows.site[trip]] for trip in largest_last}
    return (
        [
            mark._replace(colour=of_village.get(index, _NEUTRAL), unmet=0)
            for index, mark in enumerate(villages)
        ],
        [mark._replace(fill=colours.get(index, mark.fill)) for index, mark in enumerate(sites)],
    )


def _spacing(sites: list[SiteMark]) -> float:
    centres = np.array([site.at for site in sites if site.open])
    if len(centres) <= _FEW_CENTRES:
        return 0.0
    some = centres[:: 1 + len(centres) // 300]
    apart = np.linalg.norm(some[:, None] - centres, axis=2)
    return float(np.median(np.sort(apart, axis=1)[:, _NEIGHBOUR]))


def _village_marks(
    scenario: Scenario, flows: Flows, measures: Measures | None, radii: list[float]
) -> list[VillageMark]:
    area = scenario.area
    site_in = {site.village: index for index, site in enumerate(area.sites)}
    spots, names = positions_on_map(area).villages.round(6).tolist(), words.village_names(area)
    goes_to, is_cut_off = destinations(flows), np.logical_or(*cut_off(area))
    marks = []
    for index, village in enumerate(area.villages):
        share = float(measures.village_share[index]) if measures else math.nan
        notes = [words.people(village.population)]
        if not math.isnan(share):
            notes.append(_("Need met: {share}", share=percent(share, 0)))
            notes.append(_("They go to: {places}", places=goes_to[index]))
        if is_cut_off[index]:
            notes.append(_("Cut off"))
        marks.append(
            VillageMark(
                at=spots[index],
                name=names[index],
                radius=radii[index],
                colour=share_colour(share),
                unmet=0 if math.isnan(share) else round(1 - share, 3),
                some_at_home=bool(measures and flows.at_home[index] >= 0.5),
                site=site_in.get(village.id),
                notes=notes,
            )
        )
    return marks


def _site_marks(
    scenario: Scenario, flows: Flows, with_results: bool, villages: list[VillageMark]
) -> list[SiteMark]:
    area, problem = scenario.area, flows.problem
    rules = dict.fromkeys(scenario.limits.must_open, "must")
    rules |= dict.fromkeys(scenario.limits.exclude, "excluded")
    spots, names = positions_on_map(area).sites.round(6).tolist(), words.site_names(area)
    opened, largest = set(flows.open), flows.stock.max() or 1.0
    shows_money, marks = amounts.shows_money(scenario), []
    for index, site in enumerate(area.sites):
        is_open = site.id in opened
        capacity = amounts.supply(problem.capacity[index], scenario)
        if is_open:
            notes = [_("Centre holding {capacity}", capacity=capacity)]
        elif problem.stocks is not None or not problem.capacity[index]:
            notes = [_("Candidate site")]
        else:
            notes = [_("Candidate site: would hold {capacity}", capacity=capacity)]
        if shows_money and problem.capacity[index]:
            notes.append(_("Cost: {cost}", cost=amounts.money(problem.cost[index], scenario)))
        if is_open and with_results:
            notes.append(
                _(
                    "Arrivals: {people}, who each get {share} of a ration",
                    people=words.people(flows.arrivals[index]),
                    share=percent(flows.share[index], 0),
                )
            )
        village = villages[area.village_index[site.village]] if site.village else None
        in_village = village is not None and village.site == index
        marks.append(
            SiteMark(
                at=spots[index],
                name=names[index],
                half_side=(village.radius if village else 4) + (3 if is_open else 1.5),
                half_side_from_afar=round(1.3 + 2.2 * math.sqrt(flows.stock[index] / largest), 1),
                open=is_open,
                rule=rules.get(site.id, "free"),
                in_village=in_village,
                notes=notes,
            )
        )
    return marks


def _legend(sites: list[SiteMark]) -> list[tuple[str, str, str]]:
    entries = [("centre", "", _("Centre"))] * any(site.open for site in sites)
    entries.append(("site", "", _("Candidate site")))
    rules = {site.rule for site in sites}
    if "must" in rules:
        entries.append(("must", "", _("Must open")))
    if "excluded" in rules:
        entries.append(("excluded", "", _("Excluded")))
    return [*entries, ("village", _NEUTRAL, _("Village"))]


def _closures_legend(closures: list[ClosureMark]) -> list[tuple[str, str, str]]:
    shown = {
        ("closure", "", _("Closed")): any(each.crosses and not each.is_open for each in closures),
        ("closed area", "", _("Closed area")): any(each.rings for each in closures),
        ("reopened", "", _("Reopened")): any(each.is_open for each in closures),
    }
    return [entry for entry, is_shown in shown.items() if is_shown]


def _results_legend(flows: Flows, has_trips: bool, has_trails: bool) -> list[tuple[str, str, str]]:
    entries = [("trail" if has_trails else "trip", "", _("People walking"))] * has_trips
    if flows.register is not None:
        entries += [("home", "", _("Some have no centre"))] * bool(flows.at_home.any())
        return [*entries, ("note", "", _("Each village has the colour of its centre"))]
    entries.append(("home", "", _("Some stay home")))
    entries.append(("heading", "", _("Need met:")))
    entries += [("village", colour, f"< {percent(top)}") for top, colour in _SHARE_CLASSES]
    entries.append(("village", _WELL_SERVED, f"≥ {percent(_SHARE_CLASSES[-1][0])}"))
    return [*entries, ("wedge", _SHARE_CLASSES[-1][1], _("Pale: not met"))]
