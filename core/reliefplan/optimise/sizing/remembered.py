"""The answers that earlier solves left behind."""

import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from reliefplan.optimise.effort import Effort

Answer = TypeVar("Answer")

_MOST_REMEMBERED = 1024

_remembered: OrderedDict[Hashable, tuple[Any, float]] = OrderedDict()
_lock = threading.Lock()


def remembered(key: Hashable, effort: Effort, solve: Callable[[], tuple[Answer, bool]]) -> Answer:
    """Solve once. `solve` also says if its answer is final, or more time could improve it."""
    with _lock:
        if key in _remembered and _remembered[key][1] >= effort.seconds:
            _remembered.move_to_end(key)
            return _remembered[key][0]
    answer, is_final = solve()
    if not effort.caller.stopped:
        with _lock:
            _remembered[key] = answer, math.inf if is_final else effort.seconds
            if len(_remembered) > _MOST_REMEMBERED:
                _remembered.popitem(last=False)
    return answer
