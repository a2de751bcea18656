"""Compiling the solvers ahead of the first solve. Numba keeps the result on disk."""

import contextlib
import functools
import subprocess
import sys
import threading
from pathlib import Path

from reliefplan import optimise
from reliefplan.optimise import sizing
from reliefplan.optimise.one_budget.balanced import load_balancing

_is_loaded = threading.Event()


def is_compiling() -> bool:
    """Return whether the solvers have yet to reach this process."""
    return not _is_loaded.is_set()


def load_solvers() -> None:
    optimise.warm_up()
    load_balancing()
    sizing.warm_up()


def _compile_elsewhere_then_load() -> None:
    # The compiler holds Python's lock, and in this process would slow every page for a minute.
    with contextlib.suppress(OSError):
        subprocess.run(
            [sys.executable, "-m", "reliefplan.planning.warm_up"],
            cwd=Path(__file__).parents[2],
            capture_output=True,
        )
    try:
        load_solvers()
    finally:
        _is_loaded.set()


@functools.cache
def in_background() -> None:
    """Start once, however often it is called."""
    threading.Thread(target=_compile_elsewhere_then_load, daemon=True).start()


if __name__ == "__main__":
    load_solvers()
