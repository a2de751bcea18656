"""The target for a whole region, and how time and memory grow with the number of villages."""

import multiprocessing
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from benchmarks.measuring import above_capacity_bound, timed, verdict
from benchmarks.synthetic import synthetic_area
from reliefplan.behaviour import place_people
from reliefplan.model import Area, Assumptions, Problem
from reliefplan.optimise import warm_up
from reliefplan.readers import ReadOptions, Source, read_area

_REGION_VILLAGES = 1_351
_GROWTH_SECONDS = 30

Measured = tuple[list[str], float, int]


def region(villages: Path | None) -> Iterator[str]:
    """A region in 10 minutes: under 2 GB, and at most 3% of the need above the capacity bound."""
    if villages is None:
        area = synthetic_area(_REGION_VILLAGES)
    else:
        area = read_area(Source.from_path(villages), None, None, ReadOptions()).area
    yield f"{area.name}: {len(area.villages):,} villages, {len(area.sites):,} sites"
    lines, above, peak = _measure_apart(area, 600)
    yield from lines
    yield f"bound: {verdict(above <= 0.03)}; memory: {verdict(peak < 2e9)}"


def growth() -> Iterator[str]:
    """Time and memory from 100 to 5,000 villages, each a candidate site."""
    for villages in 100, 1_000, 5_000:
        yield f"{villages:,} villages"
        yield from _measure_apart(synthetic_area(villages), _GROWTH_SECONDS)[0]


def _measure_apart(area: Area, seconds: float) -> Measured:
    """Only a new process shows how much memory one area takes."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, area, seconds).result()


def _measure(area: Area, seconds: float) -> Measured:
    """Search an area. Return the report, the share above the bound and the peak bytes."""
    warm_up()
    process, sizes = psutil.Process(), [0]

    def watch_memory() -> None:
        while True:
            sizes[0] = max(sizes[0], process.memory_info().rss)
            time.sleep(0.02)

    threading.Thread(target=watch_memory, daemon=True).start()
    problem = Problem(area, Assumptions())
    solve = timed(problem, method="search", time_limit=seconds)
    whole_need = solve.front.index_for(problem.assumptions.unit_cost * problem.total_need)
    sites, started = np.flatnonzero(solve.front.open_mask(whole_need)), time.perf_counter()
    place_people(problem, sites)
    placing_ms = 1e3 * (time.perf_counter() - started)
    above = above_capacity_bound(problem, solve.front)
    lines = [
        f"search: {solve}, {len(solve.front):,} plans kept",
        f"{1e6 * solve.cpu_seconds / solve.front.evaluations:.0f} µs of CPU a plan; "
        f"a plan of {len(sites):,} centres from cold in {placing_ms:.1f} ms",
        f"at most {above:.2%} of the need above the capacity bound; peak {sizes[0] / 1e6:,.0f} MB",
    ]
    return lines, above, sizes[0]
