"""The language of the current visitor or command: its words and its number formats."""

from reliefplan.language.current import LANGUAGES, current_language, set_language, speaking
from reliefplan.language.number_formats import (
    amount,
    at_least,
    number,
    percent,
    separators,
    typed_number,
)
from reliefplan.language.translations import N_, _, listing, ngettext

__all__ = [
    "LANGUAGES",
    "N_",
    "_",
    "amount",
    "at_least",
    "current_language",
    "listing",
    "ngettext",
    "number",
    "percent",
    "separators",
    "set_language",
    "speaking",
    "typed_number",
]
