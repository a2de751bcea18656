"""The threads of all visitors' background work.

Every job starts at once, so short work never waits. Only a few may run long: when their places
are taken, a job that outlasts its trial is stopped, and starts again once a place is free.
Pausing it would not do, since searches spend their effort by the clock.
"""

import contextlib
import contextvars
import functools
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from reliefplan.optimise.control import Control

LONG_JOBS = 4
TRIAL_SECONDS = 10.0
DEADLINE_SECONDS = 600
"""A closed tab cannot cancel its job, so every job ends by itself."""

_NICENESS_ON_TRIAL, _NICENESS_WITH_A_PLACE = 5, 15

_in_line: list["Job"] = []
"""Unfinished jobs, oldest first. The first few have the places."""
_line_changed = threading.Condition()


class Job:
    """Work that starts on creation, and may be run twice. It may leave a `draft` to show."""

    def __init__(self, work: Callable[["Job", Control], Any]) -> None:
        self.future: Future[Any] = Future()
        self.share_done = 0.0
        self.draft: Any = None
        self.cancelled = False
        self.timed_out = False
        self.waiting = False
        self._work = work
        self._stop = threading.Event()
        self._context = contextvars.copy_context()  # carries the visitor's language
        self.future.set_running_or_notify_cancel()
        with _line_changed:
            _in_line.append(self)
        # Daemon threads, unlike an executor's, do not keep a stopped server alive.
        threading.Thread(target=self._run, name="reliefplan-job", daemon=True).start()

    def cancel(self) -> None:
        """Stop the work. The job ends with the best that it had found."""
        with _line_changed:
            if not self.future.done():
                self.cancelled = True
                self._stop.set()
                _line_changed.notify_all()

    def _has_place(self) -> bool:
        with _line_changed:
            return self in _in_line[:LONG_JOBS]

    def _run(self) -> None:
        finish = self._attempt()
        with _line_changed:
            _line_changed.wait_for(lambda: not self.waiting or self.cancelled or self._has_place())
            again, self.waiting = self.waiting and not self.cancelled, False
            if again:
                self._stop, self.share_done = threading.Event(), 0.0
        if again:
            finish = self._attempt()
        with _line_changed:
            _in_line.remove(self)
            _line_changed.notify_all()
        finish()

    def _attempt(self) -> Callable[[], None]:
        """Do the work, and return the call that hands over its outcome."""
        _yield_to_pages(_NICENESS_WITH_A_PLACE if self._has_place() else _NICENESS_ON_TRIAL)
        control = Control(progress=self._note_progress, stop=self._stop).within(DEADLINE_SECONDS)
        trial = threading.Timer(TRIAL_SECONDS, self._end_trial)
        trial.daemon = True
        trial.start()
        try:
            result = self._context.run(self._work, self, control)
        except Exception as error:  # raised again where the result is asked for
            return functools.partial(self.future.set_exception, error)
        finally:
            trial.cancel()
            trial.join()
        self.timed_out = time.monotonic() >= control.deadline and not self.cancelled
        return functools.partial(self.future.set_result, result)

    def _end_trial(self) -> None:
        with _line_changed:
            if not self._has_place():
                self.waiting, self.share_done = True, 0.0
                self._stop.set()

    def _note_progress(self, share: float) -> None:
        self.share_done = 0.0 if self.waiting else share


def _yield_to_pages(niceness: int) -> None:
    """Lower this thread's priority, and that of threads it starts. Only Linux allows it."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)
