"""What a plan means for people: who is served, who walks, and who is left out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliefplan.analysis.calendars import overruns
from reliefplan.language import _
from reliefplan.model import Flows, Plan, Scenario
from reliefplan.model.limits import breaches
from reliefplan.model.values import Floats, Mask, check_number, frozen

FAR_KM = 10.0
"""The longest walk that UNHCR's 1997 commodity distribution guide allows for dispersed people."""

_ROUNDING = 1e-9


class Walks(NamedTuple):
    """The walks of all the people. Whoever makes no trip counts with that to the nearest centre."""

    mean_km: float
    longest_km: float
    people_far: float
    people_with_no_route: float
    """They have no walk to count."""


def walks_of_everyone(flows: Flows, far_km: float, villages: Mask | None = None) -> Walks:
    """Measure the walks from these villages, or from all."""
    home = np.flatnonzero(flows.at_home)
    people = np.concatenate([flows.people, flows.at_home[home]])
    km = np.concatenate([flows.km, flows.nearest_km[home] if len(home) else []])
    if villages is not None:
        chosen = villages[np.concatenate([flows.village, home])]
        people, km = people[chosen], km[chosen]
    cut_off, people, km = people[np.isinf(km)].sum(), people[np.isfinite(km)], km[np.isfinite(km)]
    mean = people @ km / people.sum() if len(people) else 0
    return Walks(*map(float, (mean, km.max(initial=0), people[km > far_km].sum(), cut_off)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Measures:
    """Shares run from 0 to 1. Walks are one way.

    The three walks here count only those who come, so they shorten when people give up. Pages
    show those of `everyone`.
    """

    need_met: float
    people_at_home: float
    people_with_nothing: float
    """Those who stay home or have no centre, and any who come to an empty one."""
    people_under_half_ration: float
    """Those who stay home are among them."""
    mean_walk_km: float
    longest_walk_km: float
    far_km: float
    people_walking_far: float
    everyone: Walks
    worst_served: tuple[str, ...]
    """Ids of the inhabited villages, by rising share of need met, then by falling population."""
    worst_share: float
    hardship: float
    """From 0, a full ration at everyone's door, to 1, nothing. docs/model.md defines it."""
    village_share: Floats
    """The share of its need that each village gets; NaN if nobody lives there."""
    village_walk_km: Floats
    """The mean walk from each village; NaN if nobody walks."""

    def __post_init__(self) -> None:
        check_number(self, "far_km", _("A long walk"))

    @property
    def is_even(self) -> bool:
        """Whether all villages get the same share, to within half a point."""
        return not (self.village_share > self.worst_share + 0.005).any()


def measure(flows: Flows, *, far_km: float = FAR_KM) -> Measures:
    """Measure the service and fairness of a plan.

    Args:
        flows: From `evaluate`.
        far_km: A walk of more km than this, one way, counts as long.

    Raises:
        InputError: If `far_km` is negative.

    >>> measure(evaluate(load("mbayene"), ["2", "3", "8"])).worst_served[0]
    '1'
    """
    problem = flows.problem
    trip_share = flows.share[flows.site]
    walkers = flows.sum_by_village(flows.people)
    village_share = flows.village_share
    ranking = [k for k in np.lexsort((-problem.people, village_share)) if problem.people[k] > 0]
    at_home = float(flows.at_home.sum())
    return Measures(
        need_met=1 - flows.uncovered / problem.total_need if problem.total_need else 1.0,
        people_at_home=at_home,
        people_with_nothing=at_home + float(flows.people[trip_share == 0].sum()),
        everyone=walks_of_everyone(flows, far_km),
        people_under_half_ration=at_home + float(flows.people[trip_share < 0.5 - _ROUNDING].sum()),
        mean_walk_km=float(flows.people @ flows.km / walkers.sum()) if walkers.any() else 0.0,
        longest_walk_km=float(flows.km.max(initial=0)),
        far_km=far_km,
        people_walking_far=float(flows.people[flows.km > far_km].sum()),
        worst_served=tuple(problem.area.villages[k].id for k in ranking),
        worst_share=float(village_share[ranking[0]]) if ranking else 1.0,
        hardship=flows.hardship,
        village_share=village_share,
        village_walk_km=frozen(_ratio(flows.sum_by_village(flows.people * flows.km), walkers)),
    )


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom > 0)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A plan with all that is needed to show it."""

    scenario: Scenario
    plan: Plan
    flows: Flows
    measures: Measures

    @property
    def breaches(self) -> list[str]:
        scenario = self.scenario
        broken = breaches(self.flows, scenario.limits, scenario.budget, scenario.tonnes_per_unit)
        return broken + overruns(scenario, self.flows)
