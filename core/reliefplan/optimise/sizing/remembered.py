"""The answers that earlier solves left behind."""

import math
from collections.abc import Callable, Hashable
from typing import TypeVar

from reliefplan import memory
from reliefplan.optimise.effort import Effort

Answer = TypeVar("Answer")


def remembered(key: Hashable, effort: Effort, solve: Callable[[], tuple[Answer, bool]]) -> Answer:
    """Solve once. `solve` also says if its answer is final, or more time could improve it."""
    earlier: tuple[Answer, float] | None = memory.recall(key)
    if earlier is not None and earlier[1] >= effort.seconds:
        return earlier[0]
    answer, is_final = solve()
    if not effort.caller.stopped:
        memory.remember(key, (answer, math.inf if is_final else effort.seconds))
    return answer
