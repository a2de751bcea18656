"""Who may be registered where. Answers are remembered for as long as the room stays the same."""

import functools
import hashlib
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.register import Register, Registration
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import (
    NOBODY,
    Assignment,
    Instance,
    Solved,
    ignoring_room,
    most_served,
    shortest_walks,
)
from reliefplan.optimise.sizing.median.pairs import village_of
from reliefplan.optimise.sizing.remembered import remembered
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Rules:
    """All that the sites and the register depend on. Villages are the inhabited ones."""

    siting: Siting
    radius_km: float
    """Nobody is registered farther away. The usual limit on walks may be tighter."""
    packed_room: bytes
    freed: tuple[int, ...] = ()
    """The villages for which there is room only beyond the usual limit on walks."""
    may_all_split: bool = False
    """For the sites of a plan in which people choose, and so split as they like."""

    @classmethod
    def of(cls, problem: Problem, limits: Limits, room: Floats) -> "Rules":
        # The registered go where they are sent, so the behaviour plays no part.
        problem = Problem(problem.area, replace(problem.assumptions, behaviour="equilibrium"))
        siting, reach_km = Siting.of(problem, limits), problem.assumptions.reach_km
        if siting.walk_km is not None:
            siting = replace(siting, walk_km=min(siting.walk_km, reach_km))
        radius_km = reach_km if limits.max_walk_km is None else min(reach_km, limits.max_walk_km)
        return cls(siting, radius_km, room.tobytes())

    @property
    def room(self) -> Floats:
        return np.frombuffer(self.packed_room)

    @property
    def is_commune(self) -> bool:
        return len(self.siting.allowed) <= COMMUNE_SITES

    def with_room(self, room: Floats) -> "Rules":
        return replace(self, packed_room=room.tobytes())

    def without_usual_walk(self) -> "Rules":
        if self.siting.walk_km in (None, self.radius_km):
            return self
        return replace(self, siting=replace(self.siting, walk_km=None), freed=())

    def instance(self, count: int | None = None) -> Instance:
        count = len(self.siting.allowed) if count is None else count
        return _instance(self)._replace(most_open=count)

    def register(self, assignment: Assignment) -> Register:
        area, order = self.siting.problem.area, np.lexsort((assignment.km, assignment.village))
        village, site = self.siting.inhabited[assignment.village[order]], assignment.site[order]
        return tuple(
            Registration(area.villages[k].id, area.sites[j].id, people)
            for k, j, people in zip(village, site, assignment.people[order].tolist(), strict=True)
        )

    def assignment(self, register: Register) -> Assignment:
        """Return the entries whose village and centre are in the area, without their walks."""
        area, inhabited = self.siting.problem.area, self.siting.inhabited
        rows = [
            (area.village_index[each.village], area.site_index[each.centre], each.people)
            for each in register
            if each.village in area.village_index and each.centre in area.site_index
        ]
        village, site, people = np.reshape(rows, (-1, 3)).T
        number = np.asarray(np.searchsorted(inhabited, village), np.int64)
        entries = Assignment(
            number, site.astype(np.int64), people.astype(np.float64), np.zeros(len(rows))
        )
        return entries.only(np.isin(village, inhabited))

    @property
    def may_fill(self) -> bool:
        return bool(
            self.room[self.siting.allowed].min(initial=np.inf) < self.siting.problem.people.sum()
        )

    def ignoring_room(self, count: int, effort: Effort, *, prove: bool) -> Solved:
        """Return the best plan found if no site could fill up."""
        prove |= self.is_commune
        if (found := self._as_sized(count, effort, prove=prove)) is not None:
            return found

        def solve() -> tuple[Solved, bool]:
            instance, cover = self.instance(count), self.siting.fewest(effort, len(self.room)).sites
            found = ignoring_room(instance, cover, effort.control, prove=prove)
            return found, found.is_proven

        return remembered((self, "ignoring room", count, prove), effort, solve)

    def _as_sized(self, count: int, effort: Effort, *, prove: bool) -> Solved | None:
        """Return the sites of the plan in which people choose, if they reach all who can be."""
        siting, instance = self.siting, self.instance(count)
        # That plan counts a walk of up to the reach for those who can have no centre.
        far_km = siting.home_km
        is_listed = np.diff(instance.pairs.first) > 0
        if self.freed or (siting.nearest_km[~is_listed] < far_km).any():
            return None
        if len(cover := siting.fewest(effort, count).sites) > count:
            return None
        median = siting.best(count, cover, effort, prove=prove)
        found = instance.to_nearest(median.sites)
        if instance.unserved(found) > instance.unreachable + instance.noise:
            return None
        bound = max(0.0, median.bound - instance.unreachable * far_km)
        is_same = found.person_km + instance.unreachable * far_km <= median.total * (1 + _ROUNDING)
        return Solved(found, instance.unreachable, bound, median.is_proven and is_same)

    def best(self, count: int, start: Assignment, effort: Effort, *, prove: bool = True) -> Solved:
        """Return the best sites and register found. `start` has no more sites than the count."""
        instance = self.instance(count)

        def is_allowed(loose: Solved) -> bool:
            return instance.fits(loose.assignment) and not instance.is_better(
                start, loose.assignment
            )

        def solve() -> tuple[Solved, bool]:
            # For a region, a rough answer shows whether the room binds.
            first = effort.part(share=0.2) if self.may_fill else effort
            loose = self.ignoring_room(count, first, prove=prove and not self.may_fill)
            if prove and self.may_fill and is_allowed(loose) and not loose.is_proven:
                loose = self.ignoring_room(count, effort.part(share=0.8), prove=True)
            if is_allowed(loose):
                return loose, loose.is_proven
            sites = instance.centres(loose.assignment)
            found = shortest_walks(instance, start, effort.control, sites=sites, prove=prove)
            if instance.unserved(found.assignment) <= instance.unserved(loose.assignment):
                found = found._replace(bound=max(found.bound, loose.bound))
            return found, found.is_proven

        return remembered((self, "best", count, _key(start), prove), effort, solve)

    def best_with_tolls(self, most: int, start: Assignment, toll: Floats, effort: Effort) -> Solved:
        """Return a good plan in which opening a site counts for so many person-km."""

        def solve() -> tuple[Solved, bool]:
            instance = self.instance(most)._replace(toll=toll)
            found = shortest_walks(instance, start, effort.control, prove=False)
            return found, not effort.control.stopped

        return remembered((self, "tolls", most, _key(start), toll.tobytes()), effort, solve)

    def most_served(
        self, count: int, start: Assignment, enough: float, effort: Effort, *, prove: bool
    ) -> Solved:
        def solve() -> tuple[Solved, bool]:
            instance = self.instance(count)
            found = most_served(instance, start, effort.control, enough=enough, prove=prove)
            return found, not effort.control.stopped

        return remembered((self, "served", count, _key(start), enough, prove), effort, solve)

    def with_sites_added(self, start: Assignment, enough: float, effort: Effort) -> Assignment:
        """Add sites sparingly until few `enough` are left out, even past the time limit."""

        def solve() -> tuple[Assignment, bool]:
            instance = self.instance()
            toll = np.full(len(self.room), instance.pairs.km.max(initial=1) * self.room.max())
            found = most_served(
                instance._replace(toll=toll), start, effort.caller, enough=enough, prove=False
            )
            return found.assignment, True

        return remembered((self, "added", _key(start), enough), effort, solve)

    def at_sites(
        self, sites: Indices, effort: Effort, start: Assignment = NOBODY, *, prove: bool = True
    ) -> Solved:
        """Return the best register found when just these sites are open."""

        def solve() -> tuple[Solved, bool]:
            instance = self.instance().at_sites(sites)
            found = shortest_walks(instance, start, effort.control, sites=sites, prove=prove)
            return found, found.is_proven

        return remembered((self, "at", sites.tobytes(), _key(start), prove), effort, solve)


def _key(assignment: Assignment) -> bytes:
    return hashlib.blake2b(b"".join(column.tobytes() for column in assignment)).digest()


@functools.lru_cache(maxsize=2)
def _instance(rules: Rules) -> Instance:
    siting, room = rules.siting, rules.room.copy()
    pairs = siting.reachable
    is_required = np.isin(np.arange(pairs.sites), siting.must_open)
    whole = Instance(
        pairs,
        room,
        _is_oversize(rules) | rules.may_all_split,
        is_required,
        0,
        np.zeros(pairs.sites),
    )
    radius_km = np.where(
        siting.is_limited, min(siting.walk_km or 0.0, rules.radius_km), rules.radius_km
    )
    radius_km[list(rules.freed)] = rules.radius_km
    return whole.keeping(pairs.km <= np.repeat(radius_km, np.diff(pairs.first))).without_misfits()


def _is_oversize(rules: Rules) -> Mask:
    """Return which villages are larger than the room of their nearest site, or sites if tied."""
    pairs = rules.siting.reachable
    room, village = rules.room[pairs.site], village_of(pairs)
    nearest_km, most = np.full(len(pairs.people), np.inf), np.zeros(len(pairs.people))
    np.minimum.at(nearest_km, village[room > 0], pairs.km[room > 0])
    is_nearest = pairs.km == nearest_km[village]
    np.maximum.at(most, village[is_nearest], room[is_nearest])
    return np.asarray(pairs.people > most * (1 + 1e-10))
