"""The language of the current visitor or command: its words and its number formats."""

import functools
import gettext
import io
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from babel import Locale
from babel.lists import format_list
from babel.messages import mofile, pofile
from babel.numbers import get_decimal_symbol, get_group_symbol

LANGUAGES = {"en": "English", "fr": "Français"}
CATALOGUES = Path(__file__).with_name("catalogues")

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


@functools.cache
def _translations(code: str) -> gettext.NullTranslations:
    """Compile a catalogue in memory, so that no binary copy can fall behind it."""
    path = CATALOGUES / f"{code}.po"
    if not path.exists():
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with path.open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its {named} values."""
    translated = _translations(current_language()).gettext(message)
    return translated.format(**values) if values else translated


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Translate a message that depends on a count, which it may show as {count}."""
    translated = _translations(current_language()).ngettext(singular, plural, count)
    return translated.format(count=number(count), **values)


def N_(message: str) -> str:
    """Mark a constant for translation. Pass it to `_` when it is shown."""
    return message


@functools.cache
def _locale(code: str) -> Locale:
    return Locale.parse(code)


def separators() -> tuple[str, str]:
    """Return the decimal mark and the thousands separator."""
    return _separators(current_language())


@functools.cache
def _separators(code: str) -> tuple[str, str]:
    # French typography's narrow space is all but invisible in many fonts, so use a full one.
    return get_decimal_symbol(code), get_group_symbol(code).replace("\u202f", "\u00a0")


def number(value: float, decimals: int = 0) -> str:
    """Format a number with separators and at most this many decimals."""
    # Babel's own formatter is ten times slower, which shows on a map of thousands of villages.
    rounded = round(float(value), decimals) + 0.0  # adding zero turns -0 into 0
    whole, _point, fraction = f"{rounded:,.{decimals}f}".partition(".")
    mark, thousands = separators()
    return (whole.replace(",", thousands) + mark + fraction.rstrip("0")).removesuffix(mark)


def amount(value: float) -> str:
    """Format money or supply: whole when large, with decimals where they would be missed."""
    return number(value, 0 if abs(value) >= 100 else 1 if abs(value) >= 10 else 2)


def at_least(value: float) -> str:
    """Format a threshold or a gap, rounded up so that the figure shown still holds."""
    return number(math.ceil(round(value * 100, 6)) / 100, 2)


def percent(share: float, decimals: int = 1) -> str:
    """Format a share, never rounding "nearly all" up to 100%."""
    if share < 1 - 1e-9:
        share = min(share, 1 - 10 ** -(decimals + 2))
    pattern: str = _locale(current_language()).percent_formats[None].pattern
    return number(100 * share, decimals) + pattern.rpartition("0")[2]


def listing(items: Iterable[str], most: int = 12) -> str:
    """Join names as in a sentence, cutting a long list short."""
    names = list(items)
    if len(names) > most:
        names = [*names[: most - 1], _("{count} more", count=number(len(names) - most + 1))]
    return format_list(names, locale=_locale(current_language()))
