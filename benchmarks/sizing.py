"""Measure sized plans, in the same run as spopt's p-median with HiGHS, and FasterPAM."""

import argparse
import csv
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from scipy.sparse.csgraph import shortest_path

from benchmarks import median_peers
from benchmarks.command_line import Rows, parser_for, run_rows
from benchmarks.measuring import bundled, fresh, in_new_process, region_of, watch_memory
from benchmarks.synthetic import synthetic_area
from reliefplan import behaviour
from reliefplan.model import Area, Assumptions, Limits, Plan, Problem, Site, Solving, Village
from reliefplan.model.values import Floats
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.walks import walks_of

Result = TypeVar("Result")

_REGION_CENTRES, _REGION_BUDGET = 100, 18_400_000


def communes(options: argparse.Namespace) -> Iterator[str]:
    """A commune's plan, and its whole curve."""
    for key, count in ("koul", 9), ("thienaba", 8), ("koul-all", 9):
        problem, limits = fresh(bundled(key)), Limits(max_centres=count)
        plan, seconds = _timed_plan(problem, limits, 500_000)
        again = _timed_plan(problem, limits, 300_000)[1]
        curve, curve_seconds = _timed_curve(fresh(problem))
        yield (
            f"{key}, {count} centres: {plan.status} in {1e3 * seconds:.0f} ms, another budget in "
            f"{1e3 * again:.0f} ms; {curve.is_proven.sum()} of {len(curve.centres)} points proven "
            f"in {curve_seconds:.2f} s"
        )
        peer = median_peers.spopt(
            _capped_table(problem), problem.people, count, options.peer_seconds
        )
        yield f"  total {_total(problem, plan):,.0f} person-km; spopt: {peer}"


def or_library(options: argparse.Namespace) -> Iterator[str]:
    """Beasley's 40 problems: how many reach the published optimum in 10 s, and are proven."""
    if options.or_library is None:
        yield "skipped: give --or-library"
        return
    with (options.or_library / "optima.csv").open(encoding="utf-8") as file:
        optima = {name: int(total) for name, total in list(csv.reader(file))[1:]}
    ours, theirs = [], []
    for number in options.problems:
        km, count = _or_library_problem(options.or_library, number)
        ids, optimum = [str(k) for k in range(len(km))], optima[f"pmed{number}"]
        area = Area("", [Village(k, "", 1) for k in ids], [Site(k, "") for k in ids], km)
        problem = Problem(area, Assumptions(reach_km=km.max() + 1))
        plan, seconds = _timed_plan(problem, Limits(max_centres=count), None, time_limit=10)
        total, pam = _total(problem, plan), median_peers.faster_pam(km, count)
        ours.append((total == optimum, plan.status == "proven", seconds))
        theirs.append((pam.total == optimum, pam.seconds))
        line = f"pmed{number}, {len(km)} nodes, p = {count}, optimum {optimum:,}: {total:,.0f}, "
        line += f"{plan.status} in {seconds:.2f} s; FasterPAM: {pam}"
        if number in options.spopt_problems:
            line += (
                f"; spopt: {median_peers.spopt(km, problem.people, count, options.peer_seconds)}"
            )
        yield line
    (reached, proven, all_seconds), (matched, _) = np.sum(ours, axis=0), np.sum(theirs, axis=0)
    longest = max(each[2] for each in ours)
    yield (
        f"{reached:.0f} of {len(ours)} reached and {proven:.0f} proven, in {all_seconds:.1f} s, "
        f"the longest in {longest:.2f} s. "
        f"FasterPAM reached {matched:.0f} in {sum(each[1] for each in theirs):.1f} s"
    )


def region(options: argparse.Namespace) -> Iterator[str]:
    """100 centres for a region, beside spopt."""
    area = region_of(options.villages)
    problem, limits = Problem(area, Assumptions()), Limits(max_centres=_REGION_CENTRES)
    plan, seconds = _timed_plan(problem, limits, _REGION_BUDGET)
    yield f"{len(area.villages):,} villages: {_summary(problem, plan, seconds)}"
    yield f"another budget in {_timed_plan(problem, limits, _REGION_BUDGET / 2)[1]:.2f} s"
    curve, curve_seconds = _timed_curve(fresh(problem))
    yield f"{curve.is_proven.sum()} of {len(curve.centres)} points proven in {curve_seconds:.1f} s"
    yield f"fewest for 10 km: {_summary(problem, *_timed_plan(problem, Limits(), _REGION_BUDGET))}"
    table, most = _capped_table(problem), options.region_peer_seconds
    peer = median_peers.spopt(table, problem.people, _REGION_CENTRES, most, gap=0.005)
    yield f"spopt, to a gap of 0.5%: {peer}, against our {_total(problem, plan):,.0f}"
    over = "" if peer.is_finished else "over "
    yield f"{over}{peer.seconds / seconds:.0f} times faster"


def growth() -> Iterator[str]:
    """Up to 20,000 villages and 5,000 sites: the time, the gap and the memory."""
    for villages in 1_250, 5_000, 20_000:
        yield in_new_process(_grown, villages)


def _grown(villages: int) -> str:
    behaviour.warm_up()
    sizing.warm_up()
    peak_mb = watch_memory()
    area = synthetic_area(villages)
    problem = Problem(replace(area, sites=area.sites[: villages // 4]), Assumptions())
    plan, seconds = _timed_plan(problem, Limits(max_centres=villages // 40), None)
    return (
        f"{villages:,} villages, {villages // 4:,} sites: {_summary(problem, plan, seconds)}; "
        f"peak {peak_mb():,.0f} MB"
    )


def _or_library_problem(folder: Path, number: int) -> tuple[Floats, int]:
    name = f"pmed{number}.txt"
    path = folder / name if (folder / name).exists() else zipfile.Path(folder / "pmed.zip", name)
    (nodes, _, count), *edges = np.array(path.read_bytes().split(), np.int64).reshape(-1, 3)
    graph = np.zeros((nodes, nodes))
    for start, end, length in edges:  # the last of a repeated edge counts
        graph[start - 1, end - 1] = graph[end - 1, start - 1] = length
    return shortest_path(graph, directed=False), int(count)


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def _timed_plan(
    problem: Problem, limits: Limits, budget: float | None, time_limit: float | None = None
) -> tuple[Plan, float]:
    solving = Solving(time_limit=time_limit)
    return _timed(lambda: sizing.sized_plan(problem, limits, budget, solving, Control()))


def _timed_curve(problem: Problem) -> tuple[sizing.WalkCurve, float]:
    return _timed(lambda: sizing.walk_curve(problem, Limits(), Solving(), Control()))


def _capped_table(problem: Problem) -> Floats:
    km = walks_of(problem).to_sites(np.arange(len(problem.area.sites)))
    return np.minimum(km, problem.assumptions.reach_km)


def _total(problem: Problem, plan: Plan) -> float:
    km = nearest_centres(problem, problem.area.site_indices(plan.open))[1]
    return float(problem.people @ np.minimum(km, problem.assumptions.reach_km))


def _summary(problem: Problem, plan: Plan, seconds: float) -> str:
    mean_km = _total(problem, plan) / problem.people.sum()
    return (
        f"{len(plan.open)} centres, mean walk {mean_km:.4f} km, "
        f"gap {plan.walk_gap:.3%}, {plan.status}, {1 - plan.uncovered / problem.total_need:.1%} of "
        f"the need met, in {seconds:.2f} s"
    )


ROWS: Rows = {
    "communes": communes,
    "or-library": or_library,
    "region": region,
    "growth": growth,
}


def main() -> None:
    parser = parser_for("benchmarks.sizing", __doc__, ROWS)
    add = parser.add_argument
    add("--or-library", type=Path, help="a folder with optima.csv, and pmed.zip or its files")
    add("--problems", type=int, nargs="+", default=range(1, 41), help="OR-Library numbers")
    add("--spopt-problems", type=int, nargs="*", default=[1, 6, 15, 16], help="those for spopt too")
    add("--peer-seconds", type=float, default=30, help="spopt's time for each small problem")
    add("--region-peer-seconds", type=float, default=180, help="spopt's time for the region")
    run_rows(parser, ROWS)


if __name__ == "__main__":
    main()
