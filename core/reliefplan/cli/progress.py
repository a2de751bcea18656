"""A progress bar on standard error, and Ctrl+C as a request to stop."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from reliefplan.cli.output import warn
from reliefplan.optimise.control import Control

_LAYOUT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"


@contextmanager
def _first_interrupt_sets(stop: threading.Event) -> Iterator[None]:
    def interrupt(_signal: int, _frame: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def progress_bar(
    title: str, if_stopped: str = "Stopped early. This is the best found so far."
) -> Iterator[Control]:
    """Show a bar once work has taken a moment. Ctrl+C stops it and keeps the best so far."""
    stop, ended = threading.Event(), threading.Event()
    share_done = 0.0

    def note(share: float) -> None:
        nonlocal share_done
        share_done = share

    def draw() -> None:  # in a thread, so that the clock runs while the compiler reports nothing
        with tqdm(
            desc=title, total=1.0, delay=1, bar_format=_LAYOUT, leave=False, miniters=0
        ) as bar:
            while not ended.wait(0.5 if sys.stderr.isatty() else 2):
                bar.update(max(0, share_done - bar.n))

    drawing = threading.Thread(target=draw, daemon=True)
    drawing.start()
    try:
        with _first_interrupt_sets(stop):
            yield Control(progress=note, stop=stop)
    finally:
        ended.set()
        drawing.join()
    if stop.is_set():
        warn(if_stopped)
