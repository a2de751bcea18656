"""Threads that run kernels in rounds, and the effort that a method may spend."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Self, TypeVar

import numpy as np

from reliefplan.optimise.control import Control

LANES = 16
"""The pieces of work in a round. It is fixed, so results do not depend on the threads."""

_POLL_SECONDS = 0.02

Piece = TypeVar("Piece")
Result = TypeVar("Result")


@dataclass
class Effort:
    """What a method may spend, in time and in plans scored."""

    control: Control
    most_evaluations: float = math.inf
    whole: "Effort | None" = None
    """The effort that this is a part of."""
    evaluations: int = 0
    started: float = field(default_factory=time.monotonic)
    _share_done: float = 0.0

    @property
    def evaluations_left(self) -> float:
        return self.most_evaluations - self.evaluations

    @property
    def is_spent(self) -> bool:
        return self.evaluations_left <= 0 or self.control.stopped

    def spend(self, evaluations: int) -> None:
        self.evaluations += evaluations
        if self.whole is not None:
            self.whole.spend(evaluations)

    def part(
        self,
        start: float,
        end: float,
        *,
        share: float = 1.0,
        seconds: float = math.inf,
        evaluations: float = math.inf,
    ) -> "Effort":
        """Return the effort for a stage, which fills this stretch of the progress.

        It gets a share of the time and the evaluations that are left, up to its own limits.
        """
        control = Control(
            progress=lambda done: self.report(start + done * (end - start)),
            stop=self.control.stop,
            deadline=self.control.deadline,
            threads=self.control.threads,
        )
        seconds = min(seconds, share * (control.deadline - time.monotonic()))
        evaluations = min(evaluations, float(np.ceil(share * self.evaluations_left)))
        return Effort(control.within(seconds), evaluations, self)

    def report(self, share_done: float = 0.0) -> None:
        """Report the method's own progress or the effort spent, whichever is further on."""
        allowed = max(self.control.deadline - self.started, 1e-9)
        self._share_done = max(
            self._share_done,
            share_done,
            (time.monotonic() - self.started) / allowed,
            self.evaluations / max(self.most_evaluations, 1),
        )
        self.control.report(self._share_done)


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
