"""The one cache of this process: fronts, plans and whatever else took time to work out."""

import threading
from collections.abc import Hashable
from typing import Any

import numpy as np
from cachetools import LRUCache

_MOST_BYTES = 256 * 2**20
_LEAST_BYTES = 128 * 2**10
"""What a small answer counts as, since its key may keep a whole area in memory."""


def _size(answer: Any) -> int:
    """Estimate an answer's bytes from the arrays that it holds."""
    parts = answer if isinstance(answer, tuple) else getattr(answer, "__dict__", {}).values()
    arrays = sum(part.nbytes for part in parts if isinstance(part, np.ndarray))
    return min(_LEAST_BYTES + arrays, _MOST_BYTES)


_answers: LRUCache[Hashable, Any] = LRUCache(_MOST_BYTES, _size)
_lock = threading.Lock()


def recall(key: Hashable) -> Any:
    """Return what was remembered under this key, or None."""
    with _lock:
        return _answers.get(key)


def remember(key: Hashable, answer: Any) -> None:
    """Keep an answer. When memory is short, those that were used longest ago are dropped."""
    with _lock:
        _answers[key] = answer


def forget_all() -> None:
    with _lock:
        _answers.clear()
