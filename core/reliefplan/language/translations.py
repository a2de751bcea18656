"""Messages in the current language. Each language's folder holds its catalogue, in parts."""

import functools
import gettext
import io
import itertools
import re
from collections.abc import Iterable
from pathlib import Path

from babel.lists import format_list
from babel.messages import mofile, pofile

from reliefplan.language.current import current_language, current_locale
from reliefplan.language.number_formats import number

CATALOGUES = Path(__file__).with_name("catalogues")

_DE_BEFORE_A_NAME = re.compile(
    r"\bde \{(area|places|villages?|sites?|centre|name|city|other_city)\}"
)
_VOWEL = re.compile("(?!ou[aeiéo])[aeiouàâéèêîô]", re.IGNORECASE)  # but "de Ouagadougou"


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


class _WithElision(str):
    """A French message, in which "de {village}" becomes "d’Anjouan" once the name is known."""

    def format(self, *arguments: object, **values: object) -> str:
        def elided(found: re.Match[str]) -> str:
            is_vowel = _VOWEL.match(str(values.get(found[1], "")))
            return f"d’{{{found[1]}}}" if is_vowel else found[0]

        return _DE_BEFORE_A_NAME.sub(elided, self).format(*arguments, **values)


def _template(translated: str) -> str:
    needs_elision = current_language() == "fr" and _DE_BEFORE_A_NAME.search(translated)
    return _WithElision(translated) if needs_elision else translated


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its {named} values."""
    translated = _template(_translations(current_language()).gettext(message))
    return translated.format(**values) if values else translated


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Translate a message that depends on a count, which it may show as {count}."""
    translated = _template(_translations(current_language()).ngettext(singular, plural, count))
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
