"""Numbers as the current language writes them."""

import functools
import math
import re

from babel.numbers import get_decimal_symbol, get_group_symbol

from reliefplan.language.current import current_language, current_locale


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
    pattern: str = current_locale().percent_formats[None].pattern
    return number(100 * share, decimals) + pattern.rpartition("0")[2]


def typed_number(text: str) -> float | None:
    """Read an amount as it was typed, with or without separators. Return None if it is unclear."""
    mark = separators()[0]
    other = "," if mark == "." else "."
    digits = re.sub(r"[\s'’]", "", text)
    if mark == "," and re.fullmatch(
        r"\d*\.\d{1,2}|0\.\d+", digits
    ):  # a number pad has only a point
        return float(digits)
    # Editing 500,000 may leave 500,0000. But 500,00 could be a decimal comma, or a zero too few.
    if not re.fullmatch(rf"-?(?=.*\d)(\d*|[1-9]\d*([{other}]\d{{3,}})+)([{mark}]\d*)?", digits):
        return None
    return float(digits.replace(other, "").replace(mark, "."))
