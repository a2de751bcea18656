"""Which rows of two tables belong together, and which only nearly do."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from typing import NamedTuple

from reliefplan.language import _, listing, ngettext
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.joining.keys import ColumnPair, Key, Link, code_pattern
from reliefplan.readers.rows.row_counts import value_key

ALL_MATCHES = "all"
_LEAST_LIKENESS = 0.8
_MOST_NAMES_COMPARED = 400_000

Rows = tuple[int, ...]


class NearMatch(NamedTuple):
    value: str
    """As the table of people writes it."""
    place: str
    people_rows: Rows
    place_rows: Rows

    def __str__(self) -> str:
        return _("{place} for {value}", place=quoted(self.place), value=quoted(self.value))


@dataclass(frozen=True)
class Partners:
    places_of: dict[int, Rows]
    """For each row of people that has any, the rows of its places."""
    accepted: list[NearMatch]
    suggested: list[NearMatch]

    def suggestion(self, file: str) -> list[Finding]:
        if not self.suggested:
            return []
        message = ngettext(
            "{count} row of {file} has a near match, which was not used: {matches}. Accept it if "
            "it is the same place.",
            "{count} rows of {file} have near matches, which were not used: {matches}. Accept "
            "those that are the same place.",
            len(self.suggested),
            file=file,
            matches=listing(map(str, self.suggested), most=5),
        )
        details = list(map(str, self.suggested)) if len(self.suggested) > 5 else []
        return [Finding(message, "accept_match", f"VALUE|{ALL_MATCHES}", details)]

    def account(self) -> list[str]:
        message = _("These near matches were accepted: {matches}.")
        return [message.format(matches=listing(map(str, self.accepted)))] if self.accepted else []


def find_partners(link: Link, accepted_values: Collection[str]) -> Partners:
    """Match every row. A near match counts only if its value is among those accepted."""
    places = _grouped(link.place_keys)
    places_of = {row: places[key] for row, key in link.people_keys.items() if key in places}
    if link.by_name:
        places_of |= _by_name_without_a_code(link, link.by_name, places_of)
    near = _near_matches(link, places_of)
    wanted = set(map(value_key, accepted_values))
    accepted, suggested = list[NearMatch](), list[NearMatch]()
    for match in near:
        is_wanted = wanted & {ALL_MATCHES, value_key(match.value)}
        (accepted if is_wanted else suggested).append(match)
    places_of |= {row: match.place_rows for match in accepted for row in match.people_rows}
    return Partners(places_of, accepted, suggested)


def _grouped(keys: dict[int, Key], without: Collection[int] = ()) -> dict[Key, Rows]:
    groups = defaultdict(list)
    for row, key in keys.items():
        if row not in without:
            groups[key].append(row)
    return {key: tuple(rows) for key, rows in groups.items()}


def _taken(places_of: dict[int, Rows]) -> set[int]:
    return {row for rows in set(places_of.values()) for row in rows}


def _by_name_without_a_code(
    link: Link, by_name: Link, places_of: dict[int, Rows]
) -> dict[int, Rows]:
    """Two codes that differ may be two places. One that is missing says nothing."""
    places = _grouped(by_name.place_keys, _taken(places_of))
    return {
        row: places[key]
        for row, key in by_name.people_keys.items()
        if row not in places_of and key in places
        if row not in link.people_keys or link.place_keys.keys().isdisjoint(places[key])
    }


def _near_matches(link: Link, places_of: dict[int, Rows]) -> list[NearMatch]:
    """Pair off the rows that are left, by the surest sign first."""
    people, places = set(places_of), _taken(places_of)
    matches: list[NearMatch] = []

    def add(by: Link, find: Callable[[list[Key], list[Key]], dict[Key, Key]]) -> None:
        own, others = _grouped(by.people_keys, people), _grouped(by.place_keys, places)
        found = find(list(own), list(others))
        claims = Counter(found.values())
        shown = list(dict.fromkeys([link.pairs[0], *(link.by_name or link).pairs]))
        for key, other in found.items():
            codes = (
                {link.people_keys.get(row) for row in own[key]},
                {link.place_keys.get(row) for row in others[other]},
            )
            if claims[other] == 1 and max(map(len, codes)) == 1:
                matches.append(_described(shown, own[key], others[other]))
                people.update(own[key])
                places.update(others[other])

    names = link.by_name or (None if link.pairs[0].of_people.holds_codes else link)
    if link.by_name:
        # Before the codes, since two systems may give one number to different places.
        add(link.by_name, _alike_in(lambda key: key))
        add(link.by_name, _alike_in(lambda key: key[0]))
    if names is not link:
        add(link, _alike_in(lambda key: (code_pattern(key[0]) or key[0], *key[1:])))
    if names:
        add(names, _spelt_alike)
        add(names, _alike_in(lambda key: key[0]))  # in a district that is written another way
    return sorted(matches, key=lambda match: match.people_rows)


def _described(pairs: list[ColumnPair], people: Rows, places: Rows) -> NearMatch:
    """Further columns are shown only where they differ."""
    first, *rest = pairs
    differing = [p for p in rest if p.of_people.keys[people[0]] != p.of_places.keys[places[0]]]
    shown = [first, *differing]
    value = ", ".join(filter(None, (pair.of_people.text(people[0]) for pair in shown)))
    place = ", ".join(filter(None, (pair.of_places.text(places[0]) for pair in shown)))
    return NearMatch(value, place, people, places)


def _alike_in(sign: Callable[[Key], Hashable]) -> Callable[[list[Key], list[Key]], dict[Key, Key]]:
    def find(own: list[Key], others: list[Key]) -> dict[Key, Key]:
        counts = Counter(map(sign, others))
        only = {sign(key): key for key in others if counts[sign(key)] == 1}
        return {key: only[sign(key)] for key in own if sign(key) in only}

    return find


def _spelt_alike(own: list[Key], others: list[Key]) -> dict[Key, Key]:
    names, found, compared = defaultdict(list), {}, 0
    for name, *districts in others:
        names[tuple(districts)].append(name)
    for key in own:
        compared += len(names[key[1:]])
        if compared > _MOST_NAMES_COMPARED:
            break
        for name in difflib.get_close_matches(key[0], names[key[1:]], 1, _LEAST_LIKENESS):
            found[key] = (name, *key[1:])
    return found
