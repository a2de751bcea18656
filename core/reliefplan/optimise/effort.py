"""The time and the number of scored plans that a method may spend."""

import math
import time
from dataclasses import replace

import numpy as np

from reliefplan.optimise.control import Control


class Effort:
    """What a method may spend, counted from now. A limit of None is no limit."""

    def __init__(
        self,
        control: Control,
        seconds: float | None = None,
        evaluations: float | None = None,
        *,
        whole: "Effort | None" = None,
    ) -> None:
        self._started = time.monotonic()
        self.seconds = math.inf if seconds is None else seconds
        """The time that was asked for. The caller's deadline may come sooner."""
        self.most_evaluations = math.inf if evaluations is None else evaluations
        self.evaluations = 0
        self.control = replace(control, progress=self.report).within(seconds)
        """The caller's control, which also ends when the time is up."""
        self.caller: Control = control if whole is None else whole.caller
        """The control that the whole solve was given, without the solve's own time limit."""
        self._whole = whole
        self._pass_on_progress = control.report
        self._share_done = 0.0

    @property
    def evaluations_left(self) -> float:
        return self.most_evaluations - self.evaluations

    @property
    def seconds_left(self) -> float:
        return self.control.deadline - time.monotonic()

    @property
    def is_spent(self) -> bool:
        return self.evaluations_left <= 0 or self.control.stopped

    @property
    def share_of_time_spent(self) -> float:
        allowed = max(self.control.deadline - self._started, 1e-9)
        return (time.monotonic() - self._started) / allowed

    @property
    def share_of_evaluations_spent(self) -> float:
        return self.evaluations / max(self.most_evaluations, 1)

    def spend(self, evaluations: int) -> None:
        self.evaluations += evaluations
        if self._whole is not None:
            self._whole.spend(evaluations)

    def part(
        self,
        start: float = 0.0,
        end: float = 0.0,
        *,
        share: float = 1.0,
        seconds: float = math.inf,
        evaluations: float = math.inf,
    ) -> "Effort":
        """Return the effort for a stage, which fills the progress from `start` to `end`.

        It gets a `share` of the time and the evaluations that are left, up to its own limits.
        """
        control = self.control.stage(start, end).within(share * self.seconds_left)
        evaluations = min(evaluations, float(np.ceil(share * self.evaluations_left)))
        return Effort(control, min(seconds, share * self.seconds), evaluations, whole=self)

    def report(self, share_done: float = 0.0) -> None:
        """Report the method's own progress or the effort spent, whichever is further on."""
        self._share_done = max(
            self._share_done, share_done, self.share_of_time_spent, self.share_of_evaluations_spent
        )
        self._pass_on_progress(self._share_done)
