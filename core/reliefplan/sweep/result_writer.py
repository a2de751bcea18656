"""Writing a sweep's results as they come, while a planner may have some of its files open."""

from collections.abc import Callable, Sequence
from pathlib import Path

from reliefplan.storage.atomic import FileInUseError
from reliefplan.sweep.folder import brief, finished, write_record, write_summary
from reliefplan.sweep.tasks import Record, Task


class ResultWriter:
    """Windows locks a file that is open in Excel. What belongs in it waits for a later try."""

    def __init__(self, tasks: Sequence[Task], folder: Path, warn: Callable[[str], None]) -> None:
        self._tasks, self._folder, self._warn = tasks, folder, warn
        self.results = {task.file_name: done for task in tasks if (done := finished(task, folder))}
        """Brief records of the fronts that are in the folder, by file name."""
        self._unwritten: list[tuple[Task, Record]] = []
        self._is_summary_behind = bool(self.results)
        self._has_warned = False

    def add(self, batch: Sequence[tuple[Task, Record]]) -> None:
        self._unwritten += batch
        self.catch_up()

    def catch_up(self) -> None:
        if self._write_what_can_be() and not self._has_warned:
            self._has_warned = True
            self._warn(
                f"A file in {self._folder} is open in another program, such as Excel. The sweep "
                "goes on, and updates that file once you close it."
            )

    def finish(self) -> None:
        """Try once more. Raises FileInUseError if a front could not be written."""
        refusals = self._write_what_can_be()
        if self._unwritten:
            raise FileInUseError(f"{refusals[0]} The other results are kept.")
        if refusals:
            self._warn(f"{refusals[0]} Until then it is out of date. Nothing is solved twice.")

    def _write_what_can_be(self) -> list[FileInUseError]:
        refusals = []
        waiting, self._unwritten = self._unwritten, []
        for task, record in waiting:
            try:
                write_record(task, record, self._folder)
            except FileInUseError as refusal:
                refusals.append(refusal)
                self._unwritten.append((task, record))
            else:
                self.results[task.file_name] = brief(record)
                self._is_summary_behind = True
        if self._is_summary_behind:
            try:
                write_summary(self._tasks, self.results, self._folder)
                self._is_summary_behind = False
            except FileInUseError as refusal:
                refusals.append(refusal)
        return refusals
