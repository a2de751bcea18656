"""Amounts as people type them: "60 t", "250,000 USD" or "$14"."""

import re

from reliefplan.language.number_formats import typed_number

_AROUND_A_NUMBER = re.compile(r"\s*([^\d\s.,-]*)([-\d\s.,'’]*)(\D*)")


def typed_amount(text: str) -> tuple[float, str] | None:
    """Return the number and the word or sign beside it, or None if the number is unclear."""
    match = _AROUND_A_NUMBER.fullmatch(text)
    if match is None or (match[1] and match[3].strip()):
        return None
    value = typed_number(match[2])
    return None if value is None else (value, (match[1] or match[3]).strip().removesuffix("."))
