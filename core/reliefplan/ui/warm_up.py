"""Compiling the solvers once the first page is up, so that the first solve need not wait."""

import functools
import threading

from reliefplan import behaviour, optimise
from reliefplan.ui.pool import yield_to_pages

# The compiler holds Python's lock, so let the first page finish loading before it starts.
_DELAY_SECONDS = 3


def _compile() -> None:
    yield_to_pages()
    behaviour.warm_up()
    optimise.warm_up()


@functools.cache
def start() -> None:
    timer = threading.Timer(_DELAY_SECONDS, _compile)
    timer.daemon = True
    timer.start()
