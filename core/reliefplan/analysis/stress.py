"""How a plan holds up when the people are miscounted or a centre is lost."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.language import _
from reliefplan.model import TOLERANCE, Area, Flows, InputError, Problem, Solving
from reliefplan.model.values import Floats, frozen
from reliefplan.optimise.control import Control
from reliefplan.walks import walks_of

USUAL_ERROR = 0.2
USUAL_DRAWS = 200


@dataclass(frozen=True, eq=False, kw_only=True)
class Stress:
    """Uncovered need in units, with capacities and costs held as planned."""

    as_planned: float
    draws: Floats
    """One for each draw of the populations."""
    without: dict[str, float]
    """For each centre's id, what is left when that centre is lost."""

    @property
    def harmful(self) -> tuple[str, ...]:
        """The centres that the plan does better without, the worst first."""
        worse = [site for site, left in self.without.items() if left < self.as_planned - TOLERANCE]
        return tuple(sorted(worse, key=self.without.__getitem__))


def stress_plan(
    planned: Flows, solving: Solving, error: float, draws: int, seed: int, control: Control
) -> Stress:
    """Lose each centre in turn, then draw each population evenly within ± `error` of its own.

    If stopped, the result holds the losses and draws that were done.
    """
    if not 0 <= error <= 1 or draws < 0 or seed < 0:
        raise InputError(_("The error is a share from 0 to 1. Draws and seed cannot be negative."))
    problem, area = planned.problem, planned.problem.area
    steps = len(planned.open) + draws
    without: dict[str, float] = {}
    for place, lost in enumerate(planned.open):
        if control.stopped:
            break
        others = np.delete(planned.open_sites, place)
        if planned.register is None:
            without[lost] = place_people(problem, others, solving).uncovered
        else:  # its people are registered nowhere else
            without[lost] = planned.uncovered + float(planned.stock[planned.open_sites[place]])
        control.report(len(without) / steps)

    capacity = problem.capacity
    sites = [replace(site, capacity=capacity[j]) for j, site in enumerate(area.sites)]
    kept = planned.open_sites if planned.open else np.zeros(1, np.int64)  # an area needs a site
    centres, walks = [sites[j] for j in kept], walks_of(problem).to_sites(kept)
    random = np.random.default_rng(seed)
    results: list[float] = []
    while len(results) < draws and not control.stopped:
        counts = problem.people * random.uniform(1 - error, 1 + error, len(problem.people))
        if planned.register is not None:
            results.append(_uncovered_under_register(planned, counts))
            continue
        villages = [
            replace(village, population=count)
            for village, count in zip(area.villages, counts.tolist(), strict=True)
        ]
        drawn = Problem(Area(area.name, villages, centres, walks), problem.assumptions)
        opened = np.arange(len(planned.open))
        results.append(place_people(drawn, opened, solving).uncovered)
        control.report((len(without) + len(results)) / steps)
    return Stress(as_planned=planned.uncovered, draws=frozen(results), without=without)


def _uncovered_under_register(planned: Flows, counts: Floats) -> float:
    """However many people a village turns out to have, they go where it is registered."""
    problem = planned.problem
    coming = planned.people * counts[planned.village] / problem.people[planned.village]
    wanted = problem.assumptions.need * np.bincount(planned.site, coming, len(problem.capacity))
    met = np.minimum(wanted, problem.capacity).sum()
    return max(0.0, float(problem.assumptions.need * counts.sum() - met))
