"""Likely mistakes in data that can be read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress

import numpy as np

from reliefplan.language import _, number
from reliefplan.model import Area, Problem, Village
from reliefplan.model.area import positions
from reliefplan.model.values import Floats
from reliefplan.readers.checks.distant_sites import have_neighbours, sites_set_aside
from reliefplan.readers.checks.doubts import outsized_village, shared_positions
from reliefplan.readers.checks.nearest_city import nearest_city
from reliefplan.readers.findings import Finding, people_text
from reliefplan.readers.matrices.place_labels import Places, place_listing
from reliefplan.walks import given_walks, walks_of
from reliefplan.walks.straight_lines import great_circle_km, middle, straight_km

_FAR_KM = 50
_FAR_SPREADS = 6
_SAMPLED_VILLAGES = 500
_REMOTE_KM = 500
_MUCH_NEARER = 3
_BLOCK = 256


def likely_mistakes(area: Area) -> list[Finding]:
    findings = list(_repeated_villages(area))
    if not any(village.population for village in area.villages):
        findings.append(Finding(_("No village has any people."), "columns", "population=HEADING"))
    largest = max(area.villages, key=lambda village: village.population)
    others = [village.population for village in area.villages if village is not largest]
    if np.count_nonzero(others) > 2 and abs(sum(others) - largest.population) < 0.5:
        message = _("{place} has as many people as all the others together. Is it a total?")
        findings.append(Finding(message.format(place=place_listing([largest]))))
    findings += map(Finding, outsized_village(area))
    if area.has_positions:
        if not (positions(area.villages) % 1).any():
            message = _("All positions are whole degrees, so may be 50 km out. Add their decimals.")
            findings.append(Finding(message))
        findings += [*_swapped(area), *_misplaced(area), *map(Finding, shared_positions(area))]
    if walks := given_walks(area):
        findings += _odd_distances(area, walks.km)
    return findings


def _repeated_villages(area: Area) -> Iterator[Finding]:
    alike = defaultdict(list)
    for village in area.villages:
        if village.latitude is not None:
            alike[village.name, village.population, village.latitude, village.longitude].append(
                village
            )
    if repeats := [village for same in alike.values() if len(same) > 1 for village in same]:
        message = _("These have the same name, people and position, so may count twice: {places}.")
        yield Finding(message.format(places=place_listing(repeats)))


def _swapped(area: Area) -> Iterator[Finding]:
    """Swapped coordinates are often valid too, so this can only be a hint."""
    centre = middle(area.villages)
    if abs(centre[1]) > 90:
        return
    here, there = nearest_city(centre), nearest_city(centre[::-1])
    # Europe has so many main cities that all of Somalia, swapped, would lie near one.
    if here.km > max(_REMOTE_KM, _MUCH_NEARER * there.km) and not there.in_europe:
        message = _(
            "The area lies {km} km from {city}. With latitude and longitude swapped, it would "
            "lie {other_km} km from {other_city}. Swap them if that is where you work.",
            km=number(round(here.km, -1)),
            city=here.name,
            other_km=number(max(10, round(there.km, -1))),
            other_city=there.name,
        )
        yield Finding(message, "swap_coordinates")


def _misplaced(area: Area) -> Iterator[Finding]:
    centre = middle(area.villages)
    spread = np.quantile(straight_km(positions(area.villages), centre), 0.7, method="lower")
    limit = max(_FAR_KM, _FAR_SPREADS * spread)
    apart = [site for site in area.sites if site.village is None]
    if apart and straight_km(middle(apart), centre) > limit > straight_km(
        middle(apart)[::-1], centre
    ):
        message = _("Latitude and longitude seem to be swapped in the sites or in the villages.")
        yield Finding(message, "swap_site_coordinates")
        return
    places: Places = [*area.villages, *apart]
    points = np.vstack([positions(area.villages), positions(apart)])
    km = straight_km(points, centre)
    far = km > limit
    # A guess at the cause must put the place among the others, not merely nearer to them.
    among = np.minimum(max(_FAR_KM / 2, 1.5 * km[~far].max(initial=0)), km / _MUCH_NEARER)
    swapped = far & (straight_km(points[:, ::-1], centre) <= among)
    unsigned = far & ~swapped
    unsigned &= np.any(
        [straight_km(points * s, centre) <= among for s in ((1, -1), (-1, 1))], axis=0
    )
    far[len(area.villages) :] &= ~have_neighbours(apart, _FAR_KM)
    for which, message in (
        (swapped, _("Far from the rest, with latitude and longitude probably swapped: {places}.")),
        (unsigned, _("Far from the rest, probably for a wrong or missing minus sign: {places}.")),
        (far & ~swapped & ~unsigned, _("Far from the rest, so check the position: {places}.")),
    ):
        if which.any():
            listed = place_listing(compress(places, which))
            yield Finding(message.format(places=listed))


def _odd_distances(area: Area, km: Floats) -> Iterator[Finding]:
    routed = np.isfinite(km)
    if km.size > 1 and not km[routed].any():
        yield Finding(_("Every distance is zero or empty. Check how the table was made."))
        return
    homes = {
        n: area.village_index[site.village] for n, site in enumerate(area.sites) if site.village
    }
    columns, rows = list(homes), list(homes.values())
    if cut_off := [area.sites[n] for n, home in homes.items() if not routed[home, n]]:
        message = _("These have no route to their own site. If that is wrong, enter 0: {places}.")
        yield Finding(message.format(places=place_listing(cut_off)))
    between = routed[np.ix_(rows, columns)]
    if (between & ~between.T).sum() > (between & between.T).sum() - between.trace():
        yield Finding(_("Most routes go one way only. Fill in both halves of the table."))
    if area.has_positions:
        yield from _against_straight_lines(area, km)


def _against_straight_lines(area: Area, km: Floats) -> Iterator[Finding]:
    origins, destinations = positions(area.villages), positions(area.sites)
    step = -(-len(origins) // _SAMPLED_VILLAGES)
    straight = great_circle_km(origins[::step], destinations)
    compared = np.isfinite(km[::step]) & (straight > 0.5)
    ratio = np.median(km[::step][compared] / straight[compared]) if compared.any() else 1
    if not 0.5 < ratio < 5:
        message = _(
            "Walks are about {ratio} times the straight line. Check their unit and the positions.",
            ratio=number(ratio, 3 if ratio < 1 else 0),
        )
        yield Finding(message, "distance_unit", "km|m|min|s")
        return
    too_short: list[Village] = []
    for start in range(0, len(origins), _BLOCK):
        block = slice(start, start + _BLOCK)
        # Positions are rough, so a little shorter is no mistake.
        shorter = km[block] < 0.9 * great_circle_km(origins[block], destinations) - 0.3
        too_short += compress(area.villages[block], np.atleast_1d(shorter.any(axis=1)))
    if too_short:
        message = _("Some walks are shorter than the straight line, from {places}.")
        yield Finding(message.format(places=place_listing(too_short)))


def out_of_reach(problem: Problem) -> list[Finding]:
    """Warn of villages that no plan can serve, and of sites that serve none. The reach decides."""
    area, reach_km = problem.area, problem.assumptions.reach_km
    stranded = list(compress(area.villages, walks_of(problem).to_nearest_site() > reach_km))
    if not stranded:
        return sites_set_aside(problem)
    message = _(
        "No candidate site is within {km} km of {places}, so no plan reaches {people}.",
        km=number(reach_km, 1),
        places=place_listing(stranded),
        people=people_text(sum(village.population for village in stranded)),
    )
    return [Finding(message), *sites_set_aside(problem)]
