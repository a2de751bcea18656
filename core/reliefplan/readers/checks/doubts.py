"""Doubts about an area's places that go with every plan, as they change how far it can be trusted.

They are worked out from the area alone, so a saved scenario has them too.
"""

import functools
from collections import defaultdict

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model import Area
from reliefplan.readers.findings import people_text
from reliefplan.readers.matrices.place_labels import Place, Places, place_listing
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.rows.repeated_places import reported_twice

_DECIMALS = 4  # about 10 m
_TIMES_THE_REST = 4
_LARGE_PILE = 5
_NOTABLE_SHARE = 0.1


def doubts(area: Area) -> list[str]:
    return [
        *shared_positions(area),
        *outsized_village(area),
        *_counted_twice(area),
        *_odd_households(area),
    ]


def _odd_households(area: Area) -> list[str]:
    """A village is named for as long as it has the people that its row had."""
    named = []
    for odd in sorted(area.odd_households, key=lambda odd: -max(odd.people, odd.households)):
        index = area.village_index.get(odd.village)
        if index is not None and area.all_people[index] == odd.people:
            named.append(
                ngettext(
                    "{place} ({people} in {count} household)",
                    "{place} ({people} in {count} households)",
                    round(odd.households),
                    place=area.villages[index].name or odd.village,
                    people=people_text(odd.people),
                )
            )
    message = _("The people do not fit the households of the list, so check them: {places}.")
    return [message.format(places=listing(named, most=3))] if named else []


def outsized_village(area: Area) -> list[str]:
    """A region's own row counts more people than are listed, so no sum gives it away."""
    largest = max(area.villages, key=lambda village: village.population)
    others = [each.population for each in area.villages if each is not largest and each.population]
    if len(others) < 5 or largest.population <= _TIMES_THE_REST * sum(others):
        return []
    message = _(
        "{place} has {people}, far more than all the others together. If it is a whole "
        "district, remove its row.",
        place=place_listing([largest]),
        people=people_text(largest.population),
    )
    return [message]


def shared_positions(area: Area) -> list[str]:
    """Say if many places were given the position of their town or district."""
    villages, sites = _piles_of(area)
    notes = []
    if villages:
        ids = {village.id for pile in villages for village in pile}
        message = ngettext(
            "{villages} villages, with {people}, stand on only {count} position. If that is a "
            "town's or a district's, the real walks are longer than those shown.",
            "{villages} villages, with {people}, stand on only {count} positions. If those are "
            "towns' or districts', the real walks are longer than those shown.",
            len(villages),
            villages=number(len(ids)),
            people=people_text(sum(each.population for each in area.villages if each.id in ids)),
        )
        notes.append(message)
    if sites:
        message = ngettext(
            "{sites} candidate sites stand on only {count} position. If that is a town's or a "
            "district's, the walks to them are wrong.",
            "{sites} candidate sites stand on only {count} positions. If those are towns' or "
            "districts', the walks to them are wrong.",
            len(sites),
            sites=number(sum(map(len, sites))),
        )
        notes.append(message)
    return notes


@functools.lru_cache(maxsize=4)
def _piles_of(area: Area) -> tuple[list[list[Place]], list[list[Place]]]:
    if area.distances_km is not None:  # the walks do not come from the positions
        return [], []
    return _piles(area.villages), _piles([site for site in area.sites if site.village is None])


def _piles(places: Places) -> list[list[Place]]:
    """Return the groups of different places on one position, unless they are few and small."""
    at = defaultdict(list)
    for place in places:
        spot = (round(degrees or 0, _DECIMALS) for degrees in (place.latitude, place.longitude))
        at[tuple(spot)].append(place)
    piles = [pile for pile in at.values() if len({each.name or each.id for each in pile}) > 1]
    sizes = list(map(len, piles))
    are_many = sum(sizes) > max(2, _NOTABLE_SHARE * len(places))
    return piles if are_many or max(sizes, default=0) >= _LARGE_PILE else []


def _counted_twice(area: Area) -> list[str]:
    if not (names := _namesakes(area)):
        return []
    message = _("These have a namesake within 2 km, so their people may count twice: {places}.")
    return [message.format(places=listing(names, most=5))]


@functools.lru_cache(maxsize=4)
def _namesakes(area: Area) -> list[str]:
    entries = [
        Entry(
            index,
            [],
            **vars(village),
            districts=tuple(column.values[index] for column in area.districts),
        )
        for index, village in enumerate(area.villages)
    ]
    return [group[0].name for group in reported_twice(entries, trust_ids=True)]
