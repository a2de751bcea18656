"""The sites with the least total walk."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs
from reliefplan.optimise.sizing.median.programmes import median_programme
from reliefplan.optimise.sizing.median.swaps import improved, without_idle_sites


class Median(NamedTuple):
    sites: Indices
    total: float
    bound: float
    """No plan with as many sites has a lower total. It equals the total once that is proven."""


def solve_median(
    pairs: Pairs, count: int, start: Indices, control: Control, *, prove: bool = True
) -> Median:
    """Choose at most `count` sites, at least as good as those of `start`."""
    is_open, total = improved(pairs, np.isin(np.arange(pairs.sites), start), count, control)
    bound = 0.0
    if prove:
        answer = median_programme(pairs, count, np.ones(len(pairs.people), np.bool_), control)
        if answer.is_open is not None:
            is_open, total = improved(pairs, answer.is_open, count, control)
        bound = total if answer.is_proven else min(total, answer.bound)
    return Median(np.flatnonzero(without_idle_sites(pairs, is_open)), total, bound)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
