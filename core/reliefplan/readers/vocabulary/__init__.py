"""The words that lists use, from a file for each language. `en.toml` explains the keys."""

import functools
import re
import tomllib
from importlib.resources import files

from reliefplan.readers.cells import plain_words, without_accents

# Arabic is written with or without its article, and with either form of some final letters.
_ARABIC_SPELLINGS = str.maketrans({"ة": "ه", "ى": "ي", "ـ": None})
_ARABIC_ARTICLE = re.compile(r"\bال(?=\w\w)")


def _folded(text: str) -> str:
    return text if text.isascii() else _ARABIC_ARTICLE.sub("", text.translate(_ARABIC_SPELLINGS))


@functools.lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Return a heading or a cell in the form that the vocabulary matches."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\w)['’]s\b|\(s\)", " ", text[:300])
    return _folded(plain_words(spaced))


@functools.cache
def _terms() -> dict[str, list[str]]:
    terms: dict[str, list[str]] = {}
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for key, words in tomllib.loads(file.read_text(encoding="utf-8")).items():
                bare = without_accents(" ".join(words.split()))
                terms.setdefault(key, []).extend(map(_folded, bare.split(", ")))
    return terms


@functools.cache
def _pattern(template: str, whole_words: bool) -> re.Pattern[str]:
    text = re.sub(r"<(\w+)>", lambda key: "(?:" + "|".join(_terms()[key[1]]) + ")", template)
    return re.compile(rf"(?<!\w)(?:{text})(?!\w)" if whole_words else text)


def pattern(template: str) -> re.Pattern[str]:
    """Return a regular expression for whole words, in which <key> is any word under that key."""
    return _pattern(template, True)


def says(template: str, text: str) -> bool:
    """Whether a heading or a cell says this and nothing else."""
    return _pattern(template, False).fullmatch(words_of(text)) is not None


def completed(key: str, beginning: str) -> str | None:
    """Return the first word under a key of plain words that begins like this."""
    return next((word for word in _terms()[key] if word.startswith(beginning)), None)


def may_mention(template: str, text: str) -> bool:
    """A quick first look, for the many cells of a long list."""
    return not text.isascii() or _pattern(template, False).search(text.lower()) is not None


def mentions(template: str, text: str) -> bool:
    return pattern(template).search(words_of(text)) is not None
