"""Letting a library written in C open a file whose path has accents, on Windows."""

import locale
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_locale_lock = threading.Lock()


@contextmanager
def utf8_file_names() -> Iterator[None]:
    """Open the file within this, and read it afterwards: the locale belongs to the whole process.

    pyosmium passes a path on as UTF-8, which Windows' C library takes for the local code page.
    """
    if os.name != "nt":
        yield
        return
    with _locale_lock:
        before = locale.setlocale(locale.LC_CTYPE)
        with suppress(locale.Error):  # Windows has had it since 2018
            locale.setlocale(locale.LC_CTYPE, ".UTF-8")
        try:
            yield
        finally:
            with suppress(locale.Error):  # it refuses a few of its own names, such as Türkiye
                locale.setlocale(locale.LC_CTYPE, before)
