"""Messages in the current language. Each language's folder holds its catalogue, in parts."""

import functools
import gettext
import io
import itertools
from collections.abc import Iterable
from pathlib import Path

from babel.lists import format_list
from babel.messages import mofile, pofile

from reliefplan.language.current import current_language, current_locale
from reliefplan.language.number_formats import number

CATALOGUES = Path(__file__).with_name("catalogues")


@functools.cache
def _translations(code: str) -> gettext.NullTranslations:
    """Compile a catalogue in memory, so that no binary copy can fall behind it."""
    paths = sorted((CATALOGUES / code).glob("*.po"))
    if not paths:
        return gettext.NullTranslations()
    whole, *parts = (pofile.read_po(io.BytesIO(path.read_bytes())) for path in paths)
    for message in itertools.chain(*parts):
        if message.id:
            whole[message.id] = message
    compiled = io.BytesIO()
    mofile.write_mo(compiled, whole)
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


def listing(items: Iterable[str], most: int = 12) -> str:
    """Join names as in a sentence, cutting a long list short."""
    names = list(items)
    if len(names) > most:
        names = [*names[: most - 1], _("{count} more", count=number(len(names) - most + 1))]
    return format_list(names, locale=current_locale())
