"""For each number of centres, the best sites known without a search on hardship."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.capacitated import NOBODY
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.registered.counting import enough_centres
from reliefplan.optimise.sizing.registered.rules import Rules
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting
from reliefplan.optimise.sizing.trials import Trial, Trials, least_uncovered


class Start(NamedTuple):
    trial: Trial
    median: Median | None
    """The p-median, unless caps or the limit on uncovered need call for a search instead."""


@dataclass(frozen=True)
class Starts:
    trials: Trials
    siting: Siting
    cover: Indices
    """The fewest sites found that keep the limit on walks."""
    known: dict[int, Start] = field(default_factory=dict, init=False)

    def at(self, count: int, effort: Effort, *, prove: bool) -> Start:
        median = self.siting.best(count, self.cover, effort, prove=prove)
        trial = self.trials.of(median.sites)
        rivals = self._with_room(count, effort) if trial.caps_bind else []
        if self.could_cover_more(trial):
            rivals.append(self._with_most_turnout(count, effort))
        best = trial
        for sites in rivals:
            if self.trials.has_time(effort.control):
                best = min(best, self.trials.of(sites), key=lambda each: each.rank)
        self.known[count] = Start(best, None if trial.caps_bind or rivals else median)
        return self.known[count]

    def could_cover_more(self, trial: Trial) -> bool:
        """Return whether a trial leaves more than the planner allows, and other sites might not."""
        if not trial.excess:
            return False
        # Where no sites will do, a gain of less than rounding would not change the refusal.
        gain = trial.flows.uncovered - least_uncovered(self.trials, self.siting)
        return gain >= min(trial.excess, len(trial.sites))

    def count_with_room_for_all(self, effort: Effort) -> int:
        """Return the fewest centres found that can hold the stock of all who can be reached."""
        everywhere = len(self.siting.allowed)
        enough = enough_centres(lambda _count: self._rules(1)[0], everywhere, effort)
        return max(len(self.cover), everywhere if enough is None else enough.centres)

    def _with_room(self, count: int, effort: Effort) -> list[Indices]:
        """Return the sites of registered plans, which see the gain in a site beside a full one."""
        found = []
        for rules in self._rules(count):
            instance = rules.instance(count)
            assignment = rules.best(count, NOBODY, effort.part(share=0.4), prove=False).assignment
            if len(sites := instance.centres(assignment)) and self.siting.keeps_walk_limit(sites):
                found.append(sites)
                if instance.unserved(assignment) <= instance.unreachable + instance.noise:
                    break
        return found

    def _rules(self, count: int) -> list[Rules]:
        """Return the rules within the limit on walks, and with the cover open and no such limit."""
        trials = self.trials
        shares = Shares(
            trials.problem, replace(trials.limits, max_centre_people=None), trials.budget
        )
        room, reach_km = shares.room(shares.least_opening(self.siting, count)), self.siting.reach_km
        radius_km = min(reach_km, trials.limits.max_walk_km or reach_km)
        within = Rules(self.siting, radius_km, room.tobytes(), may_all_split=True)
        if self.siting.walk_km is None:
            return [within]
        covered = replace(self.siting, must_open=tuple(self.cover.tolist()), walk_km=None)
        return [within, replace(within, siting=covered, radius_km=reach_km)]

    def _with_most_turnout(self, count: int, effort: Effort) -> Indices:
        siting = replace(self.siting, turnout_under=self.trials.problem.assumptions.behaviour)
        is_commune = len(siting.allowed) <= COMMUNE_SITES
        return np.array(
            siting.best(count, self.cover, effort.part(share=0.5), prove=is_commune).sites
        )
