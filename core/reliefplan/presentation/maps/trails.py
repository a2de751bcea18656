"""Flows along the paths. Where several share a stretch, it is drawn once with all their people."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

Point = tuple[float, ...]


def shared_stretches(
    lines: Sequence[Sequence[Sequence[float]] | None],
) -> Iterator[tuple[Sequence[Sequence[float]], tuple[int, ...]]]:
    """Yield each longest stretch that the same trips walk, with those trips' places in `lines`."""
    pieces = [[frozenset(map(tuple, ends)) for ends in pairwise(line or ())] for line in lines]
    walkers: dict[frozenset[Point], dict[int, None]] = defaultdict(dict)
    for trip, of_trip in enumerate(pieces):
        for piece in of_trip:
            walkers[piece][trip] = None
    for trip, (line, of_trip) in enumerate(zip(lines, pieces, strict=True)):
        start = 0
        for trips, run in groupby(tuple(walkers[piece]) for piece in of_trip):
            end = start + len(list(run))
            if line and trips[0] == trip:
                yield line[start : end + 1], trips
            start = end
