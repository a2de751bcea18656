"""A sweep's folder: a record for each task, and their summary. Nothing else there is touched."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from reliefplan.exports.spreadsheets import csv_bytes
from reliefplan.model import InputError
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.storage.atomic import (
    FileInUseError,
    check_writable,
    telling_if_in_use,
    write_atomically,
)
from reliefplan.sweep.tasks import Record, Task, as_text

_SUMMARY = "summary.csv"
_SUMMARY_HEADINGS = re.compile(
    rb"(\xef\xbb\xbf)?area([,;]\w+)*"
    + b"[,;]status[,;]plans[,;]total_need[,;]least_uncovered[,;]its_cost[,;]file[,;]message"
    + rb"(\r|\n|$)"
)
_RECORD_KEYS = {"area", "settings", "key", "status", "plans"}


def check_folder(tasks: Sequence[Task], folder: Path) -> None:
    """Raise InputError now, not hours later, if the sweep may not write all its files."""
    existing = [task for task in tasks if os.path.lexists(folder / task.file_name)]
    for task in None, *existing:
        with suppress(FileInUseError):  # it is checked again before it is written
            _check_replaceable(folder / (task.file_name if task else _SUMMARY), task)


def _check_replaceable(path: Path, task: Task | None) -> None:
    check_writable(path)
    try:
        with telling_if_in_use(path):
            content = path.read_bytes()
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    if content and not (_is_record(content, task) if task else _SUMMARY_HEADINGS.match(content)):
        raise InputError(
            f"{path} is not a sweep's own file, so it is not replaced. Give --out another folder."
        )


def _is_record(content: bytes, task: Task) -> bool:
    try:
        record = json.loads(content)
    except (ValueError, RecursionError):  # one that is cut short still starts as it was written
        start = json.dumps({"area": task.area, "settings": task.settings})[:-1].encode("ascii")
        return content.startswith(start) or start.startswith(content)
    return isinstance(record, dict) and record.keys() >= _RECORD_KEYS


def write_record(task: Task, record: Record, folder: Path) -> None:
    _check_replaceable(folder / task.file_name, task)  # it may have appeared since the start
    write_atomically(folder / task.file_name, json.dumps(record).encode("ascii"))


def finished(task: Task, folder: Path) -> Record | None:
    try:
        record = json.loads((folder / task.file_name).read_bytes())
        usable = record["key"] == task.key and record["status"] != "refused"
        return brief(record) if usable else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def brief(record: Record) -> Record:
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
            *map(as_text, task.settings.values()),
            *(results[task.file_name][name] for name in ("status", *figures)),
            task.file_name,
            results[task.file_name]["message"] or "",
        )
        for task in tasks
        if task.file_name in results
    ]
    return Table(columns, rows)


def write_summary(tasks: Sequence[Task], results: Mapping[str, Record], folder: Path) -> None:
    _check_replaceable(folder / _SUMMARY, None)
    write_atomically(folder / _SUMMARY, csv_bytes(summary(tasks, results)))
