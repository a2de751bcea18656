"""The loading list: each centre's stock in whole packs, and what one person gets from it."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliefplan.analysis.measures import Outcome
from reliefplan.model.rations import GENERAL_RATION
from reliefplan.model.values import Floats
from reliefplan.optimise.sizing.stocks import caps_of

_NOISE = 1e-9
_FEW_STEPS = 20
"""What is loose is rounded finely enough to give the average centre this many steps."""
_SCOOP_GRAMS = (2000, 50), (300, 10), (100, 5), (10, 1), (1, 0.1), (0, 0.001)
"""From each weight on, a ration is a multiple of so many grams."""


class Goods(NamedTuple):
    """One commodity in kilograms, or else the supply itself in units. Arrays go by centre."""

    name: str
    """Empty for the supply itself."""
    pack: float | None
    planned: Floats
    loaded: Floats

    @property
    def packs(self) -> Floats:
        return np.round(self.loaded / (self.pack or np.nan))

    @property
    def left_over(self) -> float:
        return max(0.0, round(float(self.planned.sum() - self.loaded.sum()), 6))


@dataclass(frozen=True, eq=False)
class Loading:
    """Arrays follow the plan's centres."""

    goods: tuple[Goods, ...]
    is_food: bool
    units: Floats
    """The stock to send."""
    kg: Floats | None
    truckloads: Floats | None
    people: Floats

    def for_one_person(self, goods: Goods, centre: int) -> float:
        """Return the plan's share, or less if the centre's packs do not stretch to it."""
        people = self.people[centre]
        return float(min(goods.planned[centre], goods.loaded[centre]) / people) if people else 0.0


@functools.lru_cache(maxsize=8)
def loading_of(outcome: Outcome) -> Loading:
    scenario, flows = outcome.scenario, outcome.flows
    sites, problem, kg_per_unit = flows.open_sites, flows.problem, scenario.kg_per_unit
    stock, caps = flows.stock[sites], problem.capacity[sites]
    if problem.stocks is not None:
        caps = np.maximum(caps, caps_of(problem, scenario.limits, sites))
    is_food = scenario.labels.ration_days is not None
    if is_food:
        assert kg_per_unit is not None
        ration = scenario.supply.ration or GENERAL_RATION
        daily = sum(each.grams_per_day for each in ration)
        names, packs = [each.name for each in ration], [each.pack_kg for each in ration]
        planned = [stock * kg_per_unit * each.grams_per_day / daily for each in ration]
        scale = kg_per_unit
    elif scenario.supply.kits_per_household is not None:
        # Part of a household takes a whole kit, if the plan has paid for one.
        planned = [np.minimum(np.ceil(stock - _NOISE), problem.capacity[sites])]
        names, packs, scale = [""], [1.0], 1.0
    else:
        is_bulk = scenario.assumptions.need < 1 and stock.sum() < _FEW_STEPS * len(sites)
        names, packs, planned, scale = [""], [None if is_bulk else 1.0], [stock], 1.0
    steps = [pack or _loose_step(each) for pack, each in zip(packs, planned, strict=True)]
    loaded = in_whole_packs(planned, steps, caps * scale)
    total = np.sum(loaded, axis=0)
    kg = None if kg_per_unit is None else np.round(total * kg_per_unit / scale, 6)
    trucks = None if kg is None else np.ceil(kg / (1000 * scenario.delivery.truck_tonnes) - _NOISE)
    goods = tuple(map(Goods, names, packs, planned, loaded))
    return Loading(goods, is_food, total / scale, kg, trucks, flows.arrivals[sites])


def _loose_step(planned: Floats) -> float:
    mean = planned.mean() if planned.any() else _FEW_STEPS
    return float(10.0 ** np.clip(math.floor(math.log10(mean / _FEW_STEPS)), -6, 0))


def in_whole_packs(planned: Sequence[Floats], packs: Sequence[float], caps: Floats) -> list[Floats]:
    """Round each commodity down at every centre, and share out the packs that this frees.

    They go, one each, to the centres that lost the largest part of their due and have room.
    """
    due = [each / pack for each, pack in zip(planned, packs, strict=True)]
    counts = [np.floor(each + _NOISE) for each in due]
    room = caps - np.sum([count * pack for count, pack in zip(counts, packs, strict=True)], axis=0)
    for wanted, count, pack in zip(due, counts, packs, strict=True):
        short = np.flatnonzero((wanted - count > _NOISE) & (room >= pack - _NOISE))
        neediest = short[np.lexsort((-wanted[short], count[short] / wanted[short]))]
        given = neediest[: max(0, int(wanted.sum() + _NOISE - count.sum()))]
        count[given] += 1
        room[given] -= pack
    return [np.round(count * pack, 9) for count, pack in zip(counts, packs, strict=True)]


def shared_in_whole(total: float, weights: Sequence[float]) -> list[int]:
    """Share out a whole number in proportion, as packs are, so the smallest are not left out."""
    due = np.multiply(weights, round(total) / (sum(weights) or 1))
    return [int(count) for count in in_whole_packs([due], [1], np.full(len(due), np.inf))[0]]


def scoopable_kg(kg: float) -> float:
    """Round a ration down to a weight that can be measured, so that it lasts to the last person."""
    step = next(step for least, step in _SCOOP_GRAMS if 1000 * kg + 1e-6 >= least)
    return math.floor(1000 * kg / step + 1e-6) * step / 1000
