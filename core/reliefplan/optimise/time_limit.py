"""How the time limit of a front is shared between its method and the work that must follow it."""

import math
import time
from typing import NamedTuple

from reliefplan.optimise.search.idle_centres import seconds_to_check
from reliefplan.optimise.task import Task

# Finishing may pass the limit by the larger of these, so that a proof can settle its ties.
_GRACE_SECONDS = 0.6
_GRACE_SHARE = 0.02

# The share of the limit that the method leaves for finishing lies between these.
_LEAST_SHARE_KEPT = 0.04
_MOST_SHARE_KEPT = 0.5

_SHARE_FOR_TIMING = 0.01
_PLANS_ALWAYS_CHECKED = 2
_CHECKS_FOR_CONSTRUCTION = 2
"""The greedy plans take about as long as checking this many large plans for idle centres."""


class Deadlines(NamedTuple):
    """When each stage ends, on the clock of `time.monotonic`."""

    method: float = math.inf
    idle_centres: float = math.inf
    ties: float = math.inf


def deadlines_from_now(task: Task, method: str, budget: float | None) -> Deadlines:
    """End the method in time for the work that no clock cuts short."""
    started, limit = time.monotonic(), task.solving.time_limit
    if limit is None:
        return Deadlines()
    builds_last = method in ("enumerate", "nsga2")
    large_plans = _PLANS_ALWAYS_CHECKED + builds_last * _CHECKS_FOR_CONSTRUCTION
    needed = seconds_to_check(task, large_plans, budget, _SHARE_FOR_TIMING * limit)
    kept = max(_LEAST_SHARE_KEPT * limit, needed)
    end, grace = started + limit, max(_GRACE_SECONDS, _GRACE_SHARE * limit)
    return Deadlines(end - min(kept, _MOST_SHARE_KEPT * limit), end + grace / 2, end + grace)
