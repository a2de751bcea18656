"""Results that are worked out once: kept in memory, or precomputed for a bundled area."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from reliefplan import memory
from reliefplan.optimise.control import Control
from reliefplan.storage.precomputed_results import precomputed_results, rebuilt

Result = TypeVar("Result")

_recordings: list[dict[str, Any]] = []


@dataclass(frozen=True)
class Question(Generic[Result]):
    """Work with its result's type, under a key that covers all that it depends on."""

    key: str
    kind: Any
    work: Callable[[Control], Result]

    @property
    def name(self) -> str:
        """What is asked, whatever the scenario."""
        return self.key.rpartition("-")[0]

    def at_hand(self) -> Result | None:
        if _recordings:
            return _recordings[-1].get(self.key)
        found: Result | None = memory.recall(self.key)
        if found is None and self.key in precomputed_results():
            found = rebuilt(self.kind, precomputed_results()[self.key])
        return found

    def answer(self, control: Control) -> Result:
        if (found := self.at_hand()) is None:
            found = self.work(control)
            if control.stopped:  # it must not stand for work that was never done
                return found
            if _recordings:
                _recordings[-1][self.key] = found
            else:
                memory.remember(self.key, found)
        return found


@contextmanager
def recording() -> Iterator[dict[str, Any]]:
    """Work every answer out afresh, and collect them by their keys."""
    _recordings.append({})
    try:
        yield _recordings[-1]
    finally:
        _recordings.pop()
