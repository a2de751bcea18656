"""Which language is being spoken."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from babel import Locale

LANGUAGES = {"en": "English", "fr": "Français"}


# A context variable, since one server speaks to each visitor in their own language.
_language: ContextVar[str] = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


def set_language(code: str) -> None:
    _language.set(code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


_locale = functools.cache(Locale.parse)


def current_locale() -> Locale:
    return _locale(current_language())
