"""How a plan holds up when the people are miscounted or a centre is lost."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reliefplan.analysis import population_change
from reliefplan.behaviour import place_people
from reliefplan.language import _
from reliefplan.model import TOLERANCE, Area, Flows, InputError, Problem, Solving
from reliefplan.model.values import Floats, check_choice, frozen
from reliefplan.optimise.control import Control

USUAL_ERROR = 0.2
USUAL_DRAWS = 200
COVERED_SHARE_OF_DRAWS = 0.9

_ROUNDING = 0.01
"""A centre that is short by less than this share of its stock does not count as running out."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Stress:
    """Uncovered need in units, with capacities and costs held as planned."""

    as_planned: float
    draws: Floats
    """One for each draw of the populations."""
    without: dict[str, float]
    """For each centre's id, what is left when that centre is lost."""
    reserve: float
    """The further units that keep the planned share of the need met, in nine draws of ten."""
    runs_out: dict[str, float]
    """For each centre's id, the share of draws in which it runs out, the likeliest first."""
    shortage: dict[str, float]
    """For each centre's id, the units that it is short by at most, in nine draws of ten."""

    @property
    def harmful(self) -> tuple[str, ...]:
        """The centres that the plan does better without, the worst first."""
        worse = [site for site, left in self.without.items() if left < self.as_planned - TOLERANCE]
        return tuple(sorted(worse, key=self.without.__getitem__))


class Recount(NamedTuple):
    """What a plan achieves with other populations, in units."""

    uncovered: float
    shortfall: float
    """What it would take on top, to meet the planned share of the new need."""
    shortages: Floats
    """By centre: what it lacks to give all who come the planned share."""


class Recounting:
    """Scores one plan, with its stocks held, under other populations."""

    def __init__(self, planned: Flows, solving: Solving) -> None:
        self._planned, self._solving = planned, solving
        problem, sites = planned.problem, planned.open_sites
        kept = sites if len(sites) else np.zeros(1, np.int64)  # an area needs a site
        self._centres = [replace(problem.area.sites[j], capacity=problem.capacity[j]) for j in kept]
        self._km = planned.walks.to_sites(kept) if planned.register is None else None

    def __call__(self, people: Floats) -> Recount:
        planned, problem = self._planned, self._planned.problem
        sites, need = planned.open_sites, problem.assumptions.need
        if planned.register is None:
            flows = self._at_equilibrium(people)
            arrivals, uncovered = flows.arrivals[: len(sites)], flows.uncovered
        else:  # however many people a village has, they go where it is registered
            coming = planned.people * people[planned.village] / problem.people[planned.village]
            arrivals = frozen(np.bincount(planned.site, coming, len(problem.capacity))[sites])
            met = np.minimum(need * arrivals, problem.capacity[sites]).sum()
            uncovered = max(0.0, float(need * people.sum() - met))
        shortages = np.maximum(need * planned.share[sites] * arrivals - problem.capacity[sites], 0)
        if planned.register is not None:
            return Recount(uncovered, float(shortages.sum()), shortages)
        accepted = planned.uncovered * people.sum() / (problem.people.sum() or 1)
        return Recount(uncovered, max(0.0, float(uncovered - accepted)), shortages)

    def _at_equilibrium(self, people: Floats) -> Flows:
        problem = self._planned.problem
        villages = [
            replace(village, population=count)
            for village, count in zip(problem.area.villages, people.tolist(), strict=True)
        ]
        drawn = Problem(Area("", villages, self._centres, self._km), problem.assumptions)
        return place_people(drawn, np.arange(len(self._planned.open)), self._solving)


def stress_plan(
    planned: Flows,
    solving: Solving,
    error: float,
    draws: int,
    seed: int,
    control: Control,
    drift: str = "even",
) -> Stress:
    """Lose each centre in turn, then draw the populations.

    If stopped, the result holds the losses and draws that were done.
    """
    check_choice(drift, _("The pattern of change"), population_change.DRIFTS)
    if not 0 <= error <= 1 or draws < 0 or seed < 0:
        raise InputError(_("The error is a share from 0 to 1. Draws and seed cannot be negative."))
    problem, steps = planned.problem, len(planned.open) + draws
    without: dict[str, float] = {}
    for place, lost in enumerate(planned.open):
        if control.stopped:
            break
        without[lost] = _uncovered_without(planned, place, solving)
        control.report(len(without) / steps)

    recount, results = Recounting(planned, solving), list[Recount]()
    ratios = population_change.ratios(problem.area, drift, error, seed)
    while len(results) < draws and not control.stopped:
        results.append(recount(problem.people * next(ratios)))
        control.report((len(without) + len(results)) / steps)
    runs_out, shortage = _by_centre(planned, results) if results else ({}, {})
    return Stress(
        as_planned=planned.uncovered,
        draws=frozen([each.uncovered for each in results]),
        without=without,
        reserve=float(_covering([each.shortfall for each in results] or [0])),
        runs_out=runs_out,
        shortage=shortage,
    )


def _uncovered_without(planned: Flows, place: int, solving: Solving) -> float:
    if planned.register is not None:  # its people are registered nowhere else
        return planned.uncovered + float(planned.stock[planned.open_sites[place]])
    return place_people(planned.problem, np.delete(planned.open_sites, place), solving).uncovered


def _covering(amounts: list[float] | Floats) -> Floats:
    """Return the least that is enough in nine draws of ten."""
    return np.quantile(amounts, COVERED_SHARE_OF_DRAWS, axis=0, method="inverted_cdf")


def _by_centre(planned: Flows, results: list[Recount]) -> tuple[dict[str, float], dict[str, float]]:
    shortages = np.array([each.shortages for each in results])
    stocks = planned.problem.capacity[planned.open_sites]
    chances, covering = (shortages > _ROUNDING * stocks).mean(axis=0), _covering(shortages)
    order = np.lexsort((-covering, -chances))
    return (
        {planned.open[at]: float(chances[at]) for at in order},
        {planned.open[at]: float(covering[at]) for at in order},
    )
