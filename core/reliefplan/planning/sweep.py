"""Solving many areas and settings into a folder, here or on a cluster, and resuming."""

import hashlib
import itertools
import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reliefplan.exports.results_json import front_json
from reliefplan.exports.spreadsheets import csv_bytes
from reliefplan.model import InputError, NoPlanError, ReliefplanError, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import whole_front
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.file_names import safe_name
from reliefplan.storage.front_file import front_key

Record = dict[str, Any]
Submit = Callable[["Task"], futures.Future[Record | None]]

_CONNECT_SECONDS = 10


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
        parts = [area, *(f"{name}={_as_text(value)}" for name, value in settings.items())]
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


def _as_text(value: Any) -> str:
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


def _finished(task: Task, folder: Path) -> Record | None:
    try:
        record = json.loads((folder / task.file_name).read_bytes())
        usable = record["key"] == task.key and record["status"] != "refused"
        return _brief(record) if usable else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _brief(record: Record) -> Record:
    """Keep what the summary needs: a region's fronts together would fill the memory."""
    last = record["plans"][-1] if record["plans"] else {}
    return {
        "status": record["status"],
        "plans": len(record["plans"]),
        "total_need": record.get("total_need"),
        "least_uncovered": last.get("uncovered"),
        "its_cost": last.get("cost"),
        "message": record.get("message"),
    }


@contextmanager
def _locally(count: int, control: Control) -> Iterator[Submit]:
    workers = max(1, min(count, control.threads))
    each = replace(control, progress=None, threads=control.threads // workers)
    with futures.ThreadPoolExecutor(workers) as pool:  # the kernels release Python's lock
        try:
            yield lambda task: pool.submit(solve_task, task, each)
        except BaseException:
            control.stop.set()
            raise
        finally:
            pool.shutdown(cancel_futures=True)


@contextmanager
def _on_cluster(address: str) -> Iterator[Submit]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "reliefplan[cluster]"') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        message = f"No Dask scheduler answers at {address}. Check the address, and that it runs."
        raise InputError(message) from error
    with client:
        executor = client.get_executor(pure=False)
        yield lambda task: executor.submit(solve_task, task)


def run_sweep(
    tasks: Sequence[Task], folder: Path, scheduler: str | None, control: Control
) -> tuple[dict[str, Record], int]:
    """Solve what the folder lacks. Return brief results by file name, and how many were kept."""
    results = {task.file_name: done for task in tasks if (done := _finished(task, folder))}
    kept = len(results)
    _write_summary(tasks, results, folder)  # fails now, not hours later, if it cannot be written
    waiting = [task for task in tasks if task.file_name not in results]
    if not waiting:
        return results, kept
    with _on_cluster(scheduler) if scheduler else _locally(len(waiting), control) as submit:
        running = {submit(task): task for task in waiting}
        while running and not control.stopped:
            control.report(len(results) / len(tasks))
            for future in futures.wait(running, 0.2, futures.FIRST_COMPLETED).done:
                name = running.pop(future).file_name
                if (record := _result(future, scheduler)) is not None:
                    write_atomically(folder / name, json.dumps(record).encode("ascii"))
                    results[name] = _brief(record)
    _write_summary(tasks, results, folder)
    return results, kept


def _result(future: futures.Future[Record | None], scheduler: str | None) -> Record | None:
    try:
        return future.result()
    except Exception as error:
        if scheduler is None:
            raise
        raise InputError(
            f"The cluster failed: {error!r}. Check that its workers have this version of "
            "Reliefplan, then run the command again to resume."
        ) from error


def summary(tasks: Sequence[Task], results: Mapping[str, Record]) -> Table:
    figures = "plans", "total_need", "least_uncovered", "its_cost"
    columns = [
        *map(Column, ("area", *tasks[0].settings, "status")),
        *(Column(name, "amount") for name in figures),
        *map(Column, ("file", "message")),
    ]
    rows = [
        (
            task.area,
            *map(_as_text, task.settings.values()),
            *(results[task.file_name][name] for name in ("status", *figures)),
            task.file_name,
            results[task.file_name]["message"] or "",
        )
        for task in tasks
        if task.file_name in results
    ]
    return Table(columns, rows)


def _write_summary(tasks: Sequence[Task], results: Mapping[str, Record], folder: Path) -> None:
    write_atomically(folder / "summary.csv", csv_bytes(summary(tasks, results)))
