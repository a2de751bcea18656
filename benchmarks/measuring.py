"""Timed solves, and how fronts compare."""

import multiprocessing
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import psutil

from benchmarks.synthetic import synthetic_area
from reliefplan.model import Area, Assumptions, Front, Limits, Problem, Solving
from reliefplan.model.values import Floats
from reliefplan.optimise import find_front
from reliefplan.optimise.control import Control
from reliefplan.readers import ReadOptions, Source, read_area
from reliefplan.storage.bundled import bundled_area

Result = TypeVar("Result")
_REGION_VILLAGES = 1_351


@dataclass(frozen=True)
class Solve:
    front: Front
    seconds: float
    cpu_seconds: float
    """Far below the seconds times the threads, it shows that the machine was busy."""

    def __str__(self) -> str:
        return (
            f"{self.seconds:.3g} s ({self.cpu_seconds:.3g} s of CPU), "
            f"{self.front.evaluations:,} plans scored, {self.front.status}"
        )


def bundled(key: str, **assumptions: Any) -> Problem:
    return Problem(bundled_area(key), Assumptions(**assumptions))


def region_of(villages: Path | None) -> Area:
    """Return the area of a village list, or else a made-up region."""
    if villages is None:
        return synthetic_area(_REGION_VILLAGES)
    return read_area(Source.from_path(villages), None, None, ReadOptions()).area


def fresh(problem: Problem) -> Problem:
    """Return a copy for which nothing is remembered."""
    return Problem(replace(problem.area, name=uuid.uuid4().hex), problem.assumptions)


def in_new_process(work: Callable[..., Result], *arguments: Any) -> Result:
    """Only a new process shows how much memory one area takes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def timed(
    problem: Problem, *, threads: int | None = None, budget: float | None = None, **solving: Any
) -> Solve:
    control = Control() if threads is None else Control(threads=threads)
    started, cpu_started = time.perf_counter(), time.process_time()
    front = find_front(problem, Limits(), Solving(**solving), control, budget=budget)
    return Solve(front, time.perf_counter() - started, time.process_time() - cpu_started)


def fastest(repeats: int, problem: Problem, **solving: Any) -> Solve:
    return min((timed(problem, **solving) for _ in range(repeats)), key=lambda each: each.seconds)


def uncovered_at(front: Front, budgets: Floats) -> Floats:
    """Return what the front leaves for each budget: the whole need if no plan is that cheap."""
    return np.minimum(front.found.within(budgets), front.total_need)


def above_capacity_bound(problem: Problem, front: Front) -> float:
    """Return the largest share of the need by which a front is above the capacity bound.

    It covers every budget up to the cost of the whole need, with cost proportional to capacity.
    The worst budgets are those just short of each plan's cost.
    """
    unit_cost, need = problem.assumptions.unit_cost, problem.total_need
    is_within = front.costs < unit_cost * need
    budgets = np.append(front.costs[is_within], unit_cost * need)
    just_short = np.append(need, front.uncovered[is_within])
    return float((just_short - (need - budgets / unit_cost)).max() / need)


def watch_memory() -> Callable[[], float]:
    """Start watching this process, and return a function that gives its peak so far, in MB."""
    process, peak = psutil.Process(), [0]

    def watch() -> None:
        while True:
            peak[0] = max(peak[0], process.memory_info().rss)
            time.sleep(0.02)

    threading.Thread(target=watch, daemon=True).start()
    return lambda: peak[0] / 1e6
