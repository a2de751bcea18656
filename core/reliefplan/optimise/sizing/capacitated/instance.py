"""A capacitated p-median problem, and its answers."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.sizing.median.pairs import Pairs, open_pairs, village_of

NOISE = 1e-10
"""Sums of people that differ by this share are the same."""


class Assignment(NamedTuple):
    """Entry i registers `people[i]` of `village[i]` at `site[i]`, which is `km[i]` away."""

    village: Indices
    site: Indices
    people: Floats
    km: Floats

    @property
    def person_km(self) -> float:
        return float(self.people @ self.km)

    def loads(self, sites: int) -> Floats:
        return np.bincount(self.site, self.people, sites).astype(np.float64)

    def only(self, is_kept: Mask) -> "Assignment":
        return Assignment(*(column[is_kept] for column in self))  # type: ignore[arg-type]

    def joined(self, other: "Assignment") -> "Assignment":
        """Return the entries of both in order, with one for each village and site."""
        village, site = np.append(self.village, other.village), np.append(self.site, other.site)
        people, km = np.append(self.people, other.people), np.append(self.km, other.km)
        _, first, entry = np.unique(village << 32 | site, return_index=True, return_inverse=True)
        summed = np.bincount(entry, people, len(first)).astype(np.float64)
        return Assignment(village[first], site[first], summed, km[first])


NOBODY = Assignment(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0))


class Instance(NamedTuple):
    """Choose sites and a register, to leave the fewest people out and then walk the least."""

    pairs: Pairs
    room: Floats
    """By site: the most people that it can take."""
    may_split: Mask
    """By village: whether its people may be registered at several centres."""
    is_required: Mask
    """The sites that are open in any case, and part of the count."""
    most_open: int
    toll: Floats
    """The person-km that opening each site counts for."""

    @property
    def noise(self) -> float:
        return NOISE * float(self.pairs.people.sum())

    @property
    def unreachable(self) -> float:
        """The people who have no site on their list."""
        return float(self.pairs.people[np.diff(self.pairs.first) == 0].sum())

    def keeping(self, is_kept: Mask) -> "Instance":
        """Return the problem with only these pairs."""
        first = np.append(0, is_kept.cumsum(dtype=np.uint32))[self.pairs.first].astype(np.uint32)
        site, km = self.pairs.site[is_kept], self.pairs.km[is_kept]
        return self._replace(pairs=self.pairs._replace(first=first, site=site, km=km))

    def can_fit(self) -> Mask:
        """Return the pairs at which anyone of the village could be registered."""
        people = self.pairs.people
        least = np.where(self.may_split, np.minimum(people, 1), people)
        least = np.where(people > 0, least - self.noise, np.inf)
        return np.repeat(least, np.diff(self.pairs.first)) <= self.room[self.pairs.site]

    def without_misfits(self) -> "Instance":
        return self.keeping(self.can_fit())

    def at_sites(self, sites: Indices) -> "Instance":
        """Return the problem in which just these sites are open."""
        is_open = self.mask(sites)
        fixed = self._replace(is_required=is_open, most_open=int(is_open.sum()))
        return fixed.keeping(is_open[self.pairs.site])

    def mask(self, sites: Indices) -> Mask:
        is_among = np.zeros(self.pairs.sites, np.bool_)
        is_among[sites] = True
        return is_among

    def assigning(self, pair: Indices, people: Floats) -> Assignment:
        village = np.searchsorted(self.pairs.first, pair, side="right") - 1
        return Assignment(
            village, self.pairs.site[pair].astype(np.int64), people, self.pairs.km[pair]
        )

    def pairs_of(self, assignment: Assignment) -> tuple[Indices, Floats]:
        """Return, in order, the pairs of the entries that are on the lists, and their people."""
        assignment = assignment.joined(NOBODY)
        live, village = open_pairs(self.pairs, self.mask(assignment.site))
        known, wanted = (
            assignment.village << 32 | assignment.site,
            village << 32 | self.pairs.site[live],
        )
        is_used = np.isin(wanted, known)
        return live[is_used], assignment.people[np.searchsorted(known, wanted[is_used])]

    def to_nearest(self, sites: Indices) -> Assignment:
        """Send each village to the nearest of these sites, whatever its room."""
        live, village = open_pairs(self.pairs, self.mask(sites))
        served, nearest = np.unique(village, return_index=True)
        return self.assigning(live[nearest], self.pairs.people[served])

    def fits(self, assignment: Assignment) -> bool:
        return bool((assignment.loads(self.pairs.sites) <= self.room * (1 + NOISE)).all())

    def left_out(self, assignment: Assignment) -> Floats:
        """Return the people with no centre, by village."""
        people = self.pairs.people
        left = people - np.bincount(assignment.village, assignment.people, len(people))
        return np.where(left > NOISE * people, left, 0.0)

    def unserved(self, assignment: Assignment) -> float:
        return float(self.left_out(assignment).sum())

    def centres(self, assignment: Assignment) -> Indices:
        return np.union1d(assignment.site, np.flatnonzero(self.is_required))

    def total(self, assignment: Assignment) -> float:
        return assignment.person_km + float(self.toll[self.centres(assignment)].sum())

    def is_better(self, assignment: Assignment, rival: Assignment) -> bool:
        if abs(more := self.unserved(assignment) - self.unserved(rival)) > self.noise:
            return more < 0
        return self.total(assignment) < self.total(rival) * (1 - NOISE)

    def least_unserved(self) -> float:
        """Return the people beyond every site's list, or beyond the room of the largest sites."""
        pairs = self.pairs
        near = np.bincount(pairs.site, pairs.people[village_of(pairs)], pairs.sites)
        most = np.minimum(self.room, near)
        more = self.most_open - int(self.is_required.sum())
        held = most[self.is_required].sum() + np.sort(most[~self.is_required])[::-1][:more].sum()
        return max(self.unreachable, float(pairs.people.sum() - held))


class Solved(NamedTuple):
    assignment: Assignment
    least_unserved: float
    """No plan leaves fewer people with no centre."""
    bound: float
    """No plan that serves as many people has a lower total."""
    is_proven: bool
