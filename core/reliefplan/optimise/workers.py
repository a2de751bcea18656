"""Threads that run kernels in rounds."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

import numpy as np

from reliefplan.optimise.effort import Effort

LANES = 16
"""The pieces of work in a round. It is fixed, so results do not depend on the threads."""

_POLL_SECONDS = 0.02

Piece = TypeVar("Piece")
Result = TypeVar("Result")


class Workers:
    """A pool of threads. Kernels watch `halt`, and return early once it is set."""

    def __init__(self, effort: Effort) -> None:
        self.halt = np.zeros(1, np.bool_)
        self._effort = effort
        self._pool = ThreadPoolExecutor(max(1, min(effort.control.threads, LANES)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.halt[0] = True
        self._pool.shutdown(cancel_futures=True)

    def map(self, work: Callable[[Piece], Result], pieces: Sequence[Piece]) -> list[Result]:
        futures = [self._pool.submit(work, piece) for piece in pieces]
        while wait(futures, _POLL_SECONDS).not_done:
            self.halt[0] = self._effort.control.stopped
            self._effort.report()
        return [future.result() for future in futures]


def shared_out(evaluations: float, lanes: int, most_each: int) -> list[int]:
    """Split what is left of the evaluations, leaving out lanes that would get none."""
    total = int(min(evaluations, lanes * most_each))
    return [(total + lane) // lanes for lane in reversed(range(lanes)) if total + lane >= lanes]
