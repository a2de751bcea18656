"""Checks and array types shared by the model's values."""

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliefplan.language import _, listing, number
from reliefplan.model.errors import InputError

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

TOLERANCE = 1e-6
"""A smaller gain in uncovered need is none. Fronts multiply it by `scale_of` their need."""

_ORDINARY_NEED = 2.0**10, 2.0**22

Lines = Sequence[Sequence[Sequence[float]]]
"""Roads or boundaries: lines of (latitude, longitude) points."""

# Far above any real figure, and low enough that sums and products stay finite.
LARGEST = 1e15


def scale_of(total_need: float) -> float:
    """Return the divisor that brings a need to where TOLERANCE is above noise and below notice.

    It is a power of two, so dividing by it rounds nothing.
    """
    least, most = _ORDINARY_NEED
    if total_need > most:
        return 2.0 ** math.ceil(math.log2(total_need / most))
    return 2.0 ** math.floor(math.log2(total_need / least)) if 0 < total_need < least else 1.0


def denoised(units: float | Floats, scale: float) -> Floats:
    """Drop rounding noise from amounts of need, so that 154 is not 153.99999999999955."""
    rounded: Floats = np.maximum(units, 0.0).round(8 - math.ceil(math.log10(scale)))
    return rounded


def frozen(values: Any, dtype: type = np.float64) -> NDArray[Any]:
    """Return a read-only copy."""
    array: NDArray[Any] = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def check_number(
    owner: object,
    field: str,
    label: str,
    low: float = 0,
    high: float = LARGEST,
    *,
    optional: bool = False,
) -> None:
    """Check a field of a frozen value, and store it as a plain float."""
    value = getattr(owner, field)
    if value is None and optional:
        return
    object.__setattr__(owner, field, checked_number(value, label, low, high))


def checked_number(
    value: Any, label: str, low: float = 0, high: float = LARGEST, *, whole: bool = False
) -> float:
    """Return a value as a plain float, or int if `whole`. Raises InputError."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= high:
        raise InputError(
            _(
                "{what} must be a number from {low} to {high}, not {value}.",
                what=label,
                low=number(low, 9),
                high=number(high),
                value=value,
            )
        )
    if whole and float(value) % 1:
        raise InputError(_("{what} must be a whole number, not {value}.", what=label, value=value))
    return int(float(value)) if whole else float(value) + 0.0


def check_choice(value: str, label: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(
            _(
                "{what} cannot be {value}. The choices are {choices}.",
                what=label,
                value=value,
                choices=listing(choices),
            )
        )


def id_tuple(ids: Any) -> tuple[str, ...]:
    """Return distinct ids in their order. A lone string is one id, not a list of letters."""
    return (ids,) if isinstance(ids, str) else tuple(dict.fromkeys(str(each) for each in ids))


def checked_stocks(ids: Sequence[str], stocks: Iterable[Any]) -> tuple[float, ...]:
    """Return the stocks of these centres as plain floats. Raises InputError."""
    given = list(stocks)
    if len(given) != len(ids):
        raise InputError(_("Give one stock for each centre."))
    return tuple(
        checked_number(units, _("The stock of {id}", id=site))
        for site, units in zip(ids, given, strict=True)
    )
