"""Parts of the set of all plans, and the ways to narrow and split them."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance
from reliefplan.optimise.sizing.capacitated.relaxation import Relaxed
from reliefplan.optimise.sizing.median.pairs import village_of

_DOUBT = 0.02


class Branch(NamedTuple):
    """The plans that open the required sites, register the placed villages, and use these pairs."""

    instance: Instance
    """A placed village has an empty list, and its people are taken off its centre's room."""
    placed: Assignment
    price: Floats
    bound: float
    use: Floats
    pair_use: Floats
    """How far the bound's mix of plans opens each site, and takes each pair."""

    @property
    def more(self) -> int:
        return self.instance.most_open - int(self.instance.is_required.sum())

    @property
    def stranded(self) -> float:
        """The people who are neither placed nor have a site left."""
        return self.instance.unreachable - float(self.placed.people.sum())

    def priced(self, penalty_km: float) -> Instance:
        """Return the problem for the bound, in which a placed village counts for its walk."""
        pairs = self.instance.pairs
        fallback_km = np.full(len(pairs.people), penalty_km)
        fallback_km[self.placed.village] = self.placed.km
        return self.instance._replace(pairs=pairs._replace(fallback_km=fallback_km))

    def keeping(self, is_kept: Mask) -> "Branch":
        return self._replace(
            instance=self.instance.keeping(is_kept), pair_use=self.pair_use[is_kept]
        )

    def opening(self, sites: Indices) -> "Branch":
        is_required = self.instance.is_required | self.instance.mask(sites)
        branch = self._replace(instance=self.instance._replace(is_required=is_required))
        return branch if branch.more > 0 else branch.keeping(is_required[self.instance.pairs.site])

    def placing(self, pairs: Indices) -> "Branch":
        """Register some villages whole, each by one of its pairs."""
        instance, village = self.instance, village_of(self.instance.pairs)
        placed = instance.assigning(pairs, instance.pairs.people[village[pairs]])
        instance = instance._replace(room=instance.room - placed.loads(len(instance.room)))
        is_placed = np.bincount(placed.village, minlength=len(self.price)) > 0
        branch = self._replace(instance=instance, placed=self.placed.joined(placed))
        return branch.keeping(~is_placed[village] & instance.can_fit()).opening(placed.site)

    def with_forced_placed(self, most_unserved: float) -> "Branch | None":
        """Place the villages that have one site left and cannot be left out. None if that fails."""
        branch, noise = self, self.instance.noise
        while True:
            instance, pairs = branch.instance, branch.instance.pairs
            spare = most_unserved - branch.stranded + noise
            if spare < 0 or branch.more < 0 or instance.room.min() < -noise:
                return None
            must_go = np.where(instance.may_split, spare <= 2 * noise, pairs.people > spare)
            is_forced = must_go & (np.diff(pairs.first) == 1)
            if not is_forced.any():
                return branch
            branch = branch.placing(pairs.first[:-1][is_forced].astype(np.int64))

    def narrowed(self, found: Relaxed, slack: float) -> "Branch":
        """Rule out the closing of a site, or the use of a pair, that would use up the slack."""
        instance, pairs, more = self.instance, self.instance.pairs, self.more
        is_free = ~instance.is_required
        ranked = np.sort(found.worth[is_free].clip(0))[::-1]
        last_in, first_out = np.concatenate([[np.inf], ranked, np.zeros(more + 1)])[more : more + 2]
        opening = np.where(is_free, np.maximum(last_in - found.worth, 0), 0)[pairs.site]
        lengths = np.diff(pairs.first)
        least = np.repeat(np.where(instance.may_split, 0, pairs.people), lengths)
        walking = least * (pairs.km - np.repeat(found.price, lengths))
        crowding = (least * found.margin_km[pairs.site] - found.lost[pairs.site]).clip(0)
        branch = self._replace(price=found.price, use=found.use, pair_use=found.pair_use)
        branch = branch.keeping(opening + (walking + crowding).clip(0) < slack)
        return branch.opening(np.flatnonzero(is_free & (found.worth - first_out >= slack)))

    def likely(self) -> tuple[Assignment, Indices]:
        """Return the register and the sites that the bound's mix of plans comes closest to."""
        instance, use = self.instance, self.use + self.instance.is_required
        order = np.argsort(-use, kind="stable")[: instance.most_open]
        used, village = np.flatnonzero(self.pair_use > 0.5), village_of(instance.pairs)
        used = used[np.diff(village[used], prepend=-1) > 0]
        found = instance.assigning(used, instance.pairs.people[village[used]])
        return found.joined(self.placed), order[use[order] > 0]

    def split(self) -> tuple["Branch", ...]:
        """Split at the site in most doubt, or else the pair. The part that takes it comes first."""
        instance, pairs = self.instance, self.instance.pairs
        is_free = ~instance.is_required & (np.bincount(pairs.site, minlength=pairs.sites) > 0)
        if is_free.sum() > self.more or instance.toll[is_free].any():
            site = np.where(is_free, self.use * (1.2 - self.use), -1).argmax()
            return self.opening(np.array([site])), self.keeping(pairs.site != site)
        village = village_of(pairs)
        doubt = self.pair_use * (1 - self.pair_use) * ~instance.may_split[village]
        if doubt.max(initial=0) < _DOUBT:
            return ()
        pair = (doubt * pairs.people[village] * (doubt >= _DOUBT)).argmax()
        return self.placing(np.array([pair])), self.keeping(np.arange(len(village)) != pair)
