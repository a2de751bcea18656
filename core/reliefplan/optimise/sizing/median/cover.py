"""The fewest sites that include one from every village's list."""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs
from reliefplan.optimise.sizing.median.programmes import cover_programme


class Cover(NamedTuple):
    sites: Indices
    least: int
    """No cover has fewer sites."""


def fewest_sites(pairs: Pairs, enough: int | None, control: Control) -> Cover:
    """Return the smallest cover found, or the first with no more than `enough` sites."""
    if not len(pairs.people):
        return Cover(np.empty(0, np.int64), 0)
    answer = cover_programme(pairs, np.ones(pairs.sites), np.inf, control)
    if answer.is_open is None:
        return Cover(np.unique(pairs.site[pairs.first[:-1]]).astype(np.int64), 1)
    return Cover(np.flatnonzero(answer.is_open), math.ceil(answer.bound - 1e-6))
