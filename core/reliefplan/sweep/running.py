"""Running the tasks that a folder lacks."""

from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from reliefplan.optimise.control import Control
from reliefplan.sweep.cluster import on_cluster
from reliefplan.sweep.folder import check_folder
from reliefplan.sweep.result_writer import ResultWriter
from reliefplan.sweep.tasks import Batches, Record, Task, solve_task

_POLL_SECONDS = 0.2


def run_sweep(
    tasks: Sequence[Task],
    folder: Path,
    scheduler: str | None,
    control: Control,
    warn: Callable[[str], None],
) -> tuple[dict[str, Record], int]:
    """Solve what the folder lacks. Return brief results by file name, and how many were kept.

    A file that is open in another program holds up no other. If it is a front's file, and is still
    open at the end, FileInUseError is raised then.
    """
    check_folder(tasks, folder)
    writer = ResultWriter(tasks, folder, warn)
    kept = len(writer.results)
    writer.catch_up()
    if waiting := [task for task in tasks if task.file_name not in writer.results]:
        control.report(kept / len(tasks))
        batches = (
            on_cluster(waiting, scheduler, control, warn)
            if scheduler
            else _locally(waiting, control)
        )
        with closing(batches):
            for batch in batches:
                if batch:  # at once, since a sweep that is killed gets no last word
                    writer.add(batch)
                control.report(len(writer.results) / len(tasks))
    writer.finish()
    return writer.results, kept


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
