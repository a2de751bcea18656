"""What changed since the earlier round: in the list, and in where people go."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from reliefplan.analysis.evaluation import flows_of
from reliefplan.analysis.matching import SAME_SPOT_KM, km_apart
from reliefplan.language import _
from reliefplan.model import Flows, InputError, Scenario, Village
from reliefplan.model.earlier_round import EarlierRound

MUCH_SHARE, MUCH_PEOPLE = 0.2, 10
"""A village is much changed if its people differ by this share, and by at least so many."""


class VillageChange(NamedTuple):
    """A village in both rounds. `then` is None if it is new, and `now` if it is gone."""

    then: Village | None
    now: Village | None

    @property
    def latest(self) -> Village:
        village = self.now or self.then
        assert village is not None
        return village

    @property
    def more_people(self) -> float:
        now, then = (each.population if each else 0 for each in (self.now, self.then))
        return now - then

    @property
    def moved_km(self) -> float:
        """It is 0 if the two positions could be readings of one spot."""
        km = km_apart(self.then, self.now) if self.then and self.now else 0
        return km if km > SAME_SPOT_KM else 0

    @property
    def is_much_changed(self) -> bool:
        if self.then is None or self.now is None:
            return False
        return abs(self.more_people) >= max(MUCH_SHARE * self.then.population, MUCH_PEOPLE)

    @property
    def is_notable(self) -> bool:
        return not (self.then and self.now) or bool(self.moved_km) or self.is_much_changed


@dataclass(frozen=True)
class ListChanges:
    """Villages by their ids. Those of `removed` are the earlier round's, and all others are new."""

    added: tuple[str, ...]
    removed: tuple[str, ...]
    changed: tuple[str, ...]
    """Those on both lists that have moved, or whose people differ at all."""
    moved: tuple[str, ...]
    much_changed: tuple[str, ...]


def earlier_round_of(scenario: Scenario) -> EarlierRound:
    """Return the round before this one. Raises InputError if there is none."""
    if scenario.earlier is None:
        message = _("{area} has no earlier round. Update it with a new list first.")
        raise InputError(message.format(area=scenario.area.name))
    return scenario.earlier


def village_changes(scenario: Scenario) -> list[VillageChange]:
    """Return every village of either round: the present ones in their order, then those gone."""
    earlier = earlier_round_of(scenario)
    before, ids = earlier.scenario.area.villages, earlier.village_ids
    then = {ids[village.id]: village for village in before if village.id in ids}
    gone = (village for village in before if ids.get(village.id) not in scenario.area.village_index)
    return [
        *(VillageChange(then.get(village.id), village) for village in scenario.area.villages),
        *(VillageChange(village, None) for village in gone),
    ]


def list_changes(scenario: Scenario) -> ListChanges:
    """Return which villages are new, gone, moved or changed since the earlier round.

    Args:
        scenario: From `update`, or from a scenario file that holds an earlier round.

    Raises:
        InputError: If it has no earlier round.

    >>> first = load("data/examples/made-up-villages.csv").with_settings(aim="sized")
    >>> len(list_changes(update(first, "data/examples/made-up-next-round.csv")).added)
    1
    """
    changes = village_changes(scenario)
    staying = [each for each in changes if each.then and each.now]
    return ListChanges(
        added=tuple(each.latest.id for each in changes if each.then is None),
        removed=tuple(each.latest.id for each in changes if each.now is None),
        changed=tuple(each.latest.id for each in staying if each.more_people or each.moved_km),
        moved=tuple(each.latest.id for each in staying if each.moved_km),
        much_changed=tuple(each.latest.id for each in staying if each.is_much_changed),
    )


def people_by_centre(flows: Flows) -> dict[str, dict[str, float]]:
    """Return, for each village that makes a trip, its people at each centre. All go by id."""
    area, found = flows.problem.area, defaultdict[str, dict[str, float]](dict)
    for village, site, people, _km in flows.trips():
        found[area.villages[village].id][area.sites[site].id] = people
    return found


def people_staying(then: Mapping[Any, float], now: Mapping[str, float]) -> float:
    """Return how many of a village go to the same centre as before. Both are people by centre."""
    return sum(min(people, then.get(centre, 0)) for centre, people in now.items())


def where_people_went(earlier: EarlierRound) -> dict[str, dict[str | None, float]]:
    """Return the earlier round's trips under the new ids. None stands for centres that are gone."""
    if earlier.plan_then is None:
        return {}
    found: dict[str, dict[str | None, float]] = {}
    for village, centres in people_by_centre(flows_of(earlier.scenario, earlier.plan_then)).items():
        if village in earlier.village_ids:
            trips = found[earlier.village_ids[village]] = defaultdict(float)
            for centre, people in centres.items():
                trips[earlier.site_ids.get(centre)] += people
    return found


def people_changing_centre(scenario: Scenario, flows: Flows) -> dict[str, float]:
    """Return, by village, the people of today's list who would go to another centre than before.

    Those who had no centre then, or have none now, do not count.
    """
    earlier = earlier_round_of(scenario)
    went, changing = where_people_went(earlier), {}
    for village, now in people_by_centre(flows).items():
        if not (then := went.get(village)):
            continue
        people_then, people_now = sum(then.values()), sum(now.values())
        share_changing = 1 - people_staying(then, now) / min(people_then, people_now)
        population = scenario.area.villages[scenario.area.village_index[village]].population
        growth = population / earlier.people_then[village]
        if (people := share_changing * min(people_then * growth, people_now)) >= 0.5:
            changing[village] = round(people, 6)
    return changing
