"""The threads that all visitors' long work shares."""

import contextlib
import contextvars
import os
import queue
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from reliefplan.optimise.control import Control

WORKERS = 4
DEADLINE_SECONDS = 600
"""A closed tab cannot cancel its job, so every job ends by itself."""

_waiting: queue.SimpleQueue["Job"] = queue.SimpleQueue()
_workers: list[threading.Thread] = []
_workers_lock = threading.Lock()


class Job:
    """Work that is queued on creation. It may leave a `draft` to show until it is done."""

    def __init__(self, work: Callable[["Job", Control], Any]) -> None:
        self.future: Future[Any] = Future()
        self.share_done = 0.0
        self.draft: Any = None
        self.cancelled = False
        self.timed_out = False
        self._work = work
        self._stop = threading.Event()
        self._context = contextvars.copy_context()  # carries the visitor's language
        _waiting.put(self)
        _start_workers()

    def cancel(self) -> None:
        if not self.future.done():
            self.cancelled = True
            self._stop.set()
            self.future.cancel()

    def run(self) -> None:
        if not self.future.set_running_or_notify_cancel():
            return
        control = Control(progress=self._note_progress, stop=self._stop).within(DEADLINE_SECONDS)
        try:
            result = self._context.run(self._work, self, control)
        except Exception as error:  # raised again where the result is asked for
            self.future.set_exception(error)
        else:
            self.timed_out = control.stopped and not self.cancelled
            self.future.set_result(result)

    def _note_progress(self, share: float) -> None:
        self.share_done = share


def _yield_to_pages() -> None:
    """Lower this thread's priority, and that of threads it starts. Only Linux allows it."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


def _serve() -> None:
    _yield_to_pages()
    while True:
        _waiting.get().run()


def _start_workers() -> None:
    # Daemon threads, unlike an executor's, do not keep a stopped server alive.
    with _workers_lock:
        while len(_workers) < WORKERS:
            _workers.append(threading.Thread(target=_serve, name="reliefplan-job", daemon=True))
            _workers[-1].start()
