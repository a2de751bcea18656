"""Small results for the bundled areas, as JSON, so that their pages need no compiler."""

import functools
import json
from dataclasses import is_dataclass
from datetime import date
from types import NoneType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from reliefplan.model.values import Floats, frozen
from reliefplan.storage.bundled import DATA_FOLDER

RESULTS_FILE = DATA_FOLDER / "results.json"


@functools.cache
def precomputed_results() -> dict[str, Any]:
    """Return the results by their keys, as plain JSON values."""
    try:
        return dict(json.loads(RESULTS_FILE.read_bytes()))
    except (OSError, ValueError):  # they cost only time
        return {}


def to_json(value: Any) -> str:
    def plain(each: Any) -> Any:
        if isinstance(each, date):
            return each.isoformat()
        return each.tolist() if isinstance(each, np.ndarray | np.generic) else vars(each)

    return json.dumps(value, default=plain, separators=(",", ":"))


def results_to_bytes(results: dict[str, Any]) -> bytes:
    lines = (f"{to_json(key)}:{to_json(results[key])}" for key in sorted(results))
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode("ascii")


def rebuilt(kind: Any, value: Any) -> Any:
    """Return a plain JSON value as the dataclass, tuple or array that it was."""
    if value is not None and NoneType in get_args(kind):
        kind = next(each for each in get_args(kind) if each is not NoneType)
    if isinstance(kind, type) and is_dataclass(kind):
        kinds = get_type_hints(kind)
        return kind(**{name: rebuilt(kinds[name], field) for name, field in value.items()})
    if kind == Floats:
        return frozen(value)
    if get_origin(kind) is tuple:
        return tuple(rebuilt(get_args(kind)[0], each) for each in value)
    return value
