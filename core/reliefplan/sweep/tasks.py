"""What a sweep has to solve, and solving one of them."""

import hashlib
import itertools
import json
from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from reliefplan.exports.results_json import front_json
from reliefplan.model import NoPlanError, ReliefplanError, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import whole_front
from reliefplan.storage.cache_keys import front_key
from reliefplan.storage.file_names import safe_name

Record = dict[str, Any]
Batches = Generator[list[tuple["Task", Record]], None, None]
"""Results as they come in, a few at a time."""


@dataclass(frozen=True)
class Task:
    area: str
    settings: dict[str, Any]
    scenario: Scenario
    file_name: str

    @property
    def key(self) -> str:
        """Changes with anything that the result depends on, so stale results are solved again."""
        return f"{front_key(self.scenario)}-{self.scenario.limits.max_uncovered}"


def tasks_for(
    areas: Sequence[tuple[str, Scenario]], varied: Mapping[str, Sequence[Any]]
) -> list[Task]:
    """Return a task for each area and combination of values. Raises InputError on a bad value."""
    tasks = []
    for (area, scenario), values in itertools.product(areas, itertools.product(*varied.values())):
        settings = dict(zip(varied, values, strict=True))
        parts = [area, *(f"{name}={as_text(value)}" for name, value in settings.items())]
        stem = "__".join(safe_name(part) for part in parts)[:120]
        tasks.append(Task(area, settings, scenario.with_settings(**settings), stem))
    uses = Counter(task.file_name.lower() for task in tasks)
    named = {}
    for task in tasks:
        content = json.dumps([task.area, task.settings, task.scenario.area.digest])
        mark = hashlib.sha256(content.encode("ascii")).hexdigest()[:8]
        stem = task.file_name + f"-{mark}" * (uses[task.file_name.lower()] > 1)
        named[stem] = replace(task, file_name=f"{stem}.json")
    return list(named.values())


def as_text(value: Any) -> str:
    return "+".join(value) if isinstance(value, tuple) else str(value).removesuffix(".0")


def solve_task(task: Task, control: Control | None = None) -> Record | None:
    """Return a task's result, or None if it was stopped and so must be done again."""
    control = control or Control(threads=1)  # on a cluster, each thread has a task of its own
    record = {"area": task.area, "settings": task.settings, "key": task.key}
    try:
        front = whole_front(task.scenario, control)
        if control.stopped:
            return None
        return record | front_json(front.leaving_at_most(task.scenario.limits.max_uncovered))
    except ReliefplanError as error:
        status = "no plan" if isinstance(error, NoPlanError) else "refused"
        return record | {"status": status, "message": str(error), "plans": []}
