"""Who may be registered where. Answers are remembered for as long as the room stays the same."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.register import Register, Registration
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import (
    Assignment,
    Instance,
    Solved,
    most_served,
    shortest_walks,
)
from reliefplan.optimise.sizing.median.pairs import village_of
from reliefplan.optimise.sizing.remembered import remembered
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting


@dataclass(frozen=True)
class Rules:
    """All that the sites and the register depend on. Villages are the inhabited ones."""

    siting: Siting
    radius_km: float
    """Nobody is registered farther away. The usual limit on walks may be tighter."""
    packed_room: bytes
    freed: tuple[int, ...] = ()
    """The villages for which there is room only beyond the usual limit on walks."""

    @classmethod
    def of(cls, problem: Problem, limits: Limits, room: Floats) -> "Rules":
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

    def at_nearest(self, count: int, effort: Effort, *, prove: bool) -> Solved | None:
        """Return the p-median's answer, if it has room for everyone who can be reached."""
        siting, instance = self.siting, self.instance(count)
        if self.freed or instance.least_unserved() > instance.unreachable + instance.noise:
            return None
        if instance.unreachable and self.radius_km < siting.problem.assumptions.reach_km:
            return None
        if len(cover := siting.fewest(effort, count).sites) > count:
            return None
        # For a region, a rough answer shows whether a proof is worth its time.
        is_roomy = self.is_commune or self.room.min() >= instance.pairs.people.sum()
        for is_thorough in [self.is_commune or prove] if is_roomy else sorted({False, prove}):
            median = siting.best(count, cover, effort, prove=is_thorough)
            found = instance.to_nearest(median.sites)
            is_whole = instance.unserved(found) <= instance.unreachable + instance.noise
            if not is_whole or not instance.fits(found):
                return None
        # The p-median counts a walk for those who have no centre too.
        bound = max(0.0, found.person_km - (median.total - median.bound))
        if found.person_km + instance.unreachable * self.radius_km > median.total * (1 + 1e-9):
            return None
        return Solved(found, instance.unreachable, bound, median.is_proven)

    def best(self, count: int, start: Indices, effort: Effort, *, prove: bool = True) -> Solved:
        """Return the best sites and register found. `start` has no more sites than the count."""

        def solve() -> tuple[Solved, bool]:
            found = self.at_nearest(count, effort, prove=prove) or shortest_walks(
                self.instance(count), start, effort.control, prove=prove
            )
            return found, found.is_proven

        return remembered((self, "best", count, start.tobytes(), prove), effort, solve)

    def best_with_tolls(self, most: int, start: Indices, toll: Floats, effort: Effort) -> Solved:
        """Return a good plan in which opening a site counts for so many person-km."""

        def solve() -> tuple[Solved, bool]:
            instance = self.instance(most)._replace(toll=toll)
            found = shortest_walks(instance, start, effort.control, prove=False)
            return found, not effort.control.stopped

        return remembered((self, "tolls", most, start.tobytes(), toll.tobytes()), effort, solve)

    def most_served(
        self, count: int, start: Indices, enough: float, effort: Effort, *, prove: bool
    ) -> Solved:
        def solve() -> tuple[Solved, bool]:
            instance = self.instance(count)
            found = most_served(instance, start, effort.control, enough=enough, prove=prove)
            return found, not effort.control.stopped

        return remembered((self, "served", count, start.tobytes(), enough, prove), effort, solve)

    def at_sites(self, sites: Indices, effort: Effort, *, prove: bool = True) -> Solved:
        """Return the best register found when just these sites are open."""

        def solve() -> tuple[Solved, bool]:
            found = shortest_walks(
                self.instance().at_sites(sites), sites, effort.control, prove=prove
            )
            return found, found.is_proven

        return remembered((self, "at", sites.tobytes(), prove), effort, solve)


@functools.lru_cache(maxsize=2)
def _instance(rules: Rules) -> Instance:
    siting, room = rules.siting, rules.room.copy()
    pairs = siting.reachable
    is_required = np.isin(np.arange(pairs.sites), siting.must_open)
    whole = Instance(pairs, room, _is_oversize(rules), is_required, 0, np.zeros(pairs.sites))
    radius_km = np.where(siting.is_limited, siting.walk_km or 0.0, rules.radius_km)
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
