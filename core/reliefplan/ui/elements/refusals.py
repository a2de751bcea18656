"""Showing why something cannot be done, in place of a traceback."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from reliefplan.language import _
from reliefplan.model import NoPlanError, ReliefplanError
from reliefplan.ui.elements import text


@contextmanager
def explained() -> Iterator[None]:
    """End this part of a page with a message if it fails, and let the rest go on."""
    try:
        yield
    except ReliefplanError as error:
        text.notice(str(error), "warning" if isinstance(error, NoPlanError) else "error")
    except Exception:
        logging.getLogger("reliefplan").exception("A page failed")
        text.notice(
            _(
                "Reliefplan ran into a fault of its own. Your data and settings are kept. "
                "The details are in the window that started the app."
            ),
            "error",
        )
