"""How a caller follows and stops long work."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Control:
    """Work that is stopped, or passes its deadline, returns the best that it has found."""

    progress: Callable[[float], None] | None = None
    """Called with an estimate of the share done, from 0 to 1."""
    stop: threading.Event = field(default_factory=threading.Event)
    deadline: float = float("inf")
    """On the clock of `time.monotonic`."""
    threads: int = field(default_factory=usable_cores)

    @property
    def stopped(self) -> bool:
        return self.stop.is_set() or time.monotonic() >= self.deadline

    def report(self, share_done: float) -> None:
        if self.progress is not None:
            self.progress(min(1.0, max(0.0, share_done)))

    def within(self, seconds: float | None) -> "Control":
        """Return a control that also ends this many seconds from now."""
        if seconds is None:
            return self
        return self.until(time.monotonic() + seconds)

    def until(self, deadline: float) -> "Control":
        """Return a control that also ends at this time."""
        return replace(self, deadline=min(self.deadline, deadline))

    def stage(self, start: float, end: float) -> "Control":
        """Return a control for a part of the work, which fills this stretch of the progress."""
        return replace(self, progress=lambda done: self.report(start + done * (end - start)))
