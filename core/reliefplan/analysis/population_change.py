"""Draws of how many people there may turn out to be. docs/model.md has the source and limits."""

from collections.abc import Iterator

import numpy as np

from reliefplan.model import Area
from reliefplan.model.values import Floats, Indices

DRIFTS = "even", "displacement"

# Percentiles of the new count over the old at 1,170 displacement sites in Ethiopia, six months
# apart. From rounds 28 and 30 of IOM's Displacement Tracking Matrix.
_PERCENTILES = 0.5, 1, 2.5, 5, 10, 25, 40, 60, 75, 90, 95, 97.5, 99, 99.5
_RATIOS = 0.25, 0.30, 0.50, 0.65, 0.78, 0.96, 1.00, 1.00, 1.06, 1.27, 1.60, 1.94, 2.85, 3.51
_CORRELATION_IN_A_DISTRICT = 0.3


def ratios(area: Area, drift: str, error: float, seed: int) -> Iterator[Floats]:
    """Yield, without end, each village's true people over those on the list."""
    # SciPy is slow to load, and most visits never come here.
    from scipy.special import ndtr

    random, count, district = np.random.default_rng(seed), len(area.villages), districts_of(area)
    while drift == "even":
        yield random.uniform(1 - error, 1 + error, count)
    while True:
        shared, own = random.standard_normal(district.max() + 1), random.standard_normal(count)
        weight = _CORRELATION_IN_A_DISTRICT
        normal = np.sqrt(weight) * shared[district] + np.sqrt(1 - weight) * own
        yield np.interp(100 * ndtr(normal), _PERCENTILES, _RATIOS)


def districts_of(area: Area) -> Indices:
    """Number each village's narrowest district. With none, the whole area is one.

    A level at which every village stands alone groups nothing, and would flatter the plan.
    """
    for depth in range(len(area.districts), 0, -1):
        names = list(zip(*(level.values for level in area.districts[:depth]), strict=True))
        numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
        if len(numbers) < len(names):
            return np.array([numbers[name] for name in names], np.int64)
    return np.zeros(len(area.villages), np.int64)
