"""The scores that walks of one tree have worked out, so that a later walk need not solve again.

Every walk reaches a node by the same openings and closings, and so gets the same bits. A score
that is missing or overwritten therefore costs time, and changes no result. That lets threads share
the table without a lock.
"""

import numpy as np
from numpy.typing import NDArray

from reliefplan.behaviour.compiling import kernel

ScoreTable = NDArray[np.int64]
"""A row holds a score's bits, and those bits XOR its key, so that a half-written row is a miss."""

MOST_SITES = 62
"""A key has a bit for each site, and below those a bit that tells two kinds of score apart."""

_MOST_ROW_BITS = 20
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
"""Multiplying by 2⁶⁴ over the golden ratio sends similar keys to distant rows."""


def empty_table(sites: int) -> ScoreTable:
    """Return a table for a tree over this many sites. For too many, it holds nothing."""
    rows = 2 ** min(sites + 1, _MOST_ROW_BITS) if 0 < sites <= MOST_SITES else 0
    return np.zeros((rows, 2), np.int64)


@kernel
def store(table: ScoreTable, key: int, score: float) -> None:
    if len(table):
        row, bits = _row_of(table, key), np.float64(score).view(np.int64)
        table[row, 0], table[row, 1] = bits, bits ^ key


@kernel
def look_up(table: ScoreTable, key: int) -> float:
    """Return the score that was stored under a key other than 0, or NaN."""
    if not len(table):
        return np.nan
    row = _row_of(table, key)
    bits = table[row, 0]
    return np.int64(bits).view(np.float64) if bits ^ table[row, 1] == key else np.nan


@kernel
def _row_of(table: ScoreTable, key: int) -> np.int64:
    """A small tree has a row for every key. In a large one, the high bits scramble the low."""
    scrambled = np.uint64(key >> _MOST_ROW_BITS) * _SPREAD >> np.uint64(64 - _MOST_ROW_BITS)
    return (key ^ np.int64(scrambled)) & (len(table) - 1)
