"""Running the tasks that a folder lacks."""

from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from reliefplan.optimise.control import Control
from reliefplan.sweep.cluster import on_cluster
from reliefplan.sweep.folder import (
    brief,
    check_folder,
    finished,
    write_record,
    write_summary,
)
from reliefplan.sweep.tasks import Batches, Record, Task, solve_task

_POLL_SECONDS = 0.2


def run_sweep(
    tasks: Sequence[Task],
    folder: Path,
    scheduler: str | None,
    control: Control,
    warn: Callable[[str], None],
) -> tuple[dict[str, Record], int]:
    """Solve what the folder lacks. Return brief results by file name, and how many were kept."""
    check_folder(tasks, folder)
    results = {task.file_name: done for task in tasks if (done := finished(task, folder))}
    kept = len(results)
    if results:
        write_summary(tasks, results, folder)
    if not (waiting := [task for task in tasks if task.file_name not in results]):
        return results, kept
    control.report(kept / len(tasks))
    batches = (
        on_cluster(waiting, scheduler, control, warn) if scheduler else _locally(waiting, control)
    )
    with closing(batches):
        for batch in batches:
            for task, record in batch:
                write_record(task, record, folder)
                results[task.file_name] = brief(record)
            if batch:  # at once, since a sweep that is killed gets no last word
                write_summary(tasks, results, folder)
            control.report(len(results) / len(tasks))
    return results, kept


def _locally(tasks: Sequence[Task], control: Control) -> Batches:
    workers = max(1, min(len(tasks), control.threads))
    each = replace(control, progress=None, threads=control.threads // workers)
    with futures.ThreadPoolExecutor(workers) as pool:  # the kernels release Python's lock
        try:
            running = {pool.submit(solve_task, task, each): task for task in tasks}
            while running and not control.stopped:
                done = futures.wait(running, _POLL_SECONDS, futures.FIRST_COMPLETED).done
                solved = [(running.pop(future), future.result()) for future in done]
                yield [(task, record) for task, record in solved if record is not None]
        except BaseException:
            control.stop.set()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
