"""Results that are worked out once: kept in memory, or precomputed for a bundled area."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from reliefplan.model import Scenario
from reliefplan.optimise.control import Control
from reliefplan.storage.front_file import front_key
from reliefplan.storage.precomputed_results import precomputed_results, rebuilt, to_json

Result = TypeVar("Result")

_MOST_IN_MEMORY = 256
_memory: OrderedDict[str, Any] = OrderedDict()
_lock = threading.Lock()
_recordings: list[dict[str, Any]] = []


@dataclass(frozen=True)
class Question(Generic[Result]):
    """Work with its result's type, under a key that covers all that it depends on."""

    key: str
    kind: Any
    work: Callable[[Control], Result]

    def at_hand(self) -> Result | None:
        if _recordings:
            return _recordings[-1].get(self.key)
        with _lock:
            found: Result | None = _memory.get(self.key)
        if found is None and self.key in precomputed_results():
            found = rebuilt(self.kind, precomputed_results()[self.key])
        return found

    def answer(self, control: Control) -> Result:
        if (found := self.at_hand()) is None:
            found = self.work(control)
            if not control.stopped:  # or it would stand for work that was never done
                with _lock:
                    (_recordings[-1] if _recordings else _memory)[self.key] = found
                    if len(_memory) > _MOST_IN_MEMORY:
                        _memory.popitem(last=False)
        return found


def key_of(name: str, scenario: Scenario, *details: Any) -> str:
    """Hash the scenario's front, and whatever else the result depends on."""
    # A front for the nearest centre ignores the reach and the solver; other results may not.
    content = to_json([front_key(scenario), scenario.assumptions, scenario.solving, *details])
    return f"{name}-{hashlib.sha256(content.encode('ascii')).hexdigest()[:32]}"


@contextmanager
def recording() -> Iterator[dict[str, Any]]:
    """Work every answer out afresh, and collect them by their keys."""
    _recordings.append({})
    try:
        yield _recordings[-1]
    finally:
        _recordings.pop()
