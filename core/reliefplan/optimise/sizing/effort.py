"""The time that a solve may take, and the answers that earlier solves left behind."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from reliefplan.model import Problem
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median import warm_up
from reliefplan.optimise.sizing.median.pairs import FEW_PAIRS

Answer = TypeVar("Answer")

USUAL_SECONDS = 35.0
"""The time limit when none is given. Placing the people of the largest areas comes on top."""

_MOST_REMEMBERED = 1024

_remembered: OrderedDict[Hashable, tuple[Any, float]] = OrderedDict()
_lock = threading.Lock()


@dataclass(frozen=True)
class Effort:
    """The caller's control, and a copy of it that also ends at the time limit."""

    caller: Control
    control: Control
    seconds: float

    @classmethod
    def starting(cls, problem: Problem, control: Control, seconds: float) -> "Effort":
        """Start the clock, but only once the kernels that the problem needs are compiled."""
        if len(problem.area.villages) * len(problem.area.sites) > FEW_PAIRS:
            warm_up()
        furthest = 0.0

        def report(done: float) -> None:
            nonlocal furthest
            furthest = max(furthest, done)
            control.report(furthest)

        return cls(control, replace(control, progress=report).within(seconds), seconds)

    def part(self, share_of_time: float, start: float = 0, end: float = 0) -> "Effort":
        """Return the effort for a step that fills this stretch of the progress."""
        seconds = share_of_time * self.seconds
        return Effort(self.caller, self.control.within(seconds).stage(start, end), seconds)

    def remembered(self, key: Hashable, solve: Callable[[], tuple[Answer, bool]]) -> Answer:
        """Solve once. `solve` also says if its answer is final, or more time could improve it."""
        with _lock:
            if key in _remembered and _remembered[key][1] >= self.seconds:
                _remembered.move_to_end(key)
                return _remembered[key][0]
        answer, is_final = solve()
        if not self.caller.stopped:
            with _lock:
                _remembered[key] = answer, np.inf if is_final else self.seconds
                if len(_remembered) > _MOST_REMEMBERED:
                    _remembered.popitem(last=False)
        return answer
