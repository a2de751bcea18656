"""Measure registered plans, in the same run as plain HiGHS and spopt's capacitated p-median."""

import argparse
import time
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks import median_peers
from benchmarks.command_line import Rows, parser_for, run_rows
from benchmarks.measuring import bundled, fresh, in_new_process, region_of, watch_memory
from benchmarks.synthetic import synthetic_area
from reliefplan.model import Area, Assumptions, Limits, Plan, Problem, Site, Solving, Village
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.walks import walks_of

# The best values known for L. A. N. Lorena's problems, whose files do not hold them.
_BEST_KNOWN = {
    "SJC1": 17_288.99,
    "SJC2": 33_270.94,
    "SJC3a": 45_335.16,
    "SJC3b": 40_635.90,
    "SJC4a": 61_925.51,
    "SJC4b": 52_458.02,
}
_PMEDCAP = [f"pmedcap{number:02}" for number in range(1, 21)]


@dataclass(frozen=True)
class _Run:
    plan: Plan
    person_km: float
    registered: float
    unserved: float
    seconds: float
    cpu_seconds: float

    def __str__(self) -> str:
        status = "proven" if self.plan.status == "proven" else f"gap {self.plan.walk_gap:.2%}"
        left = f", {self.unserved:,.0f} with no centre" * bool(self.unserved)
        return (
            f"{self.person_km:,.0f}{left}, {status} in {self.seconds:.2f} s "
            f"({self.cpu_seconds:.2f} s of CPU)"
        )


def communes(options: argparse.Namespace) -> Iterator[str]:
    """Communes whose room binds: the answer after 1 s, the proof, and another budget."""
    made_up = [Problem(synthetic_area(100, seed), Assumptions()) for seed in range(3)]
    cases = [
        (bundled("koul-all"), 9, 3_200),
        (bundled("koul-all"), 5, 6_000),
        (bundled("thienaba"), 12, 2_500),
        *((each, 10, round(each.people.sum() / 9)) for each in made_up),
    ]
    for problem, count, room in cases:
        limits, again = Limits(max_centres=count, max_centre_people=room), fresh(problem)
        first, proof = _run(fresh(problem), limits, 1), _run(again, limits, 30)
        yield (
            f"{problem.area.name}, {len(problem.area.sites)} sites, {count} centres of {room:,}: "
            f"{first.person_km / proof.person_km - 1:.2%} over after 1 s; {proof}; another budget "
            f"in {1e3 * _run(again, limits, 30, 100_000).seconds:.0f} ms"
        )
        if options.peers:
            yield _peers(problem, limits, 30)


def communes_at_a_glance() -> Iterator[str]:
    """Registered plans for communes whose room binds. `benchmarks.registered` adds the peers."""
    return communes(argparse.Namespace(peers=False))


def or_library(options: argparse.Namespace) -> Iterator[str]:
    """The 20 pmedcap problems in 10 s each, and the six SJC problems in 30 s each."""
    if options.or_library is None:
        yield "skipped: give --or-library"
        return
    for names, seconds in (_PMEDCAP, 10), (list(_BEST_KNOWN), 30):
        excesses, proven = [], 0
        for name in (name for name in names if name in (options.problems or names)):
            problem, limits, best = _or_library_problem(options.or_library, name)
            run = _run(problem, limits, seconds)
            excesses.append(np.inf if run.unserved else round(run.person_km, 2) / best - 1)
            proven += run.plan.status == "proven"
            yield f"{name}, best {best:,.0f}: {run}"
            if options.peers and name in options.peer_problems:
                yield _peers(problem, limits, seconds)
        if excesses:
            yield (
                f"{sum(each <= 1e-6 for each in excesses)} of {len(excesses)} reached and {proven} "
                f"proven; the worst is {max(excesses):.2%} over"
            )


def region(options: argparse.Namespace) -> Iterator[str]:
    """100 centres of 12,000 people for a region, in 30 s."""
    problem = Problem(region_of(options.villages), Assumptions())
    limits = Limits(max_centres=100, max_centre_people=12_000)
    run = _run(problem, limits, 30)
    yield f"mean walk {run.person_km / run.registered:.4f} km; {run}"
    if options.peers:
        yield _peers(problem, limits, 30)


def growth() -> Iterator[str]:
    """20,000 villages, 5,000 sites and 500 centres that are 85% full, within 110 s."""
    yield in_new_process(_grown)


def _grown() -> str:
    sizing.warm_up()
    peak_mb, area = watch_memory(), synthetic_area(20_000)
    problem = Problem(replace(area, sites=area.sites[:5_000]), Assumptions())
    limits = Limits(max_centres=500, max_centre_people=round(problem.people.sum() / 500 / 0.85))
    run = _run(problem, limits, 110)
    return f"mean walk {run.person_km / run.registered:.4f} km; {run}; peak {peak_mb():,.0f} MB"


def _run(problem: Problem, limits: Limits, seconds: float, budget: float | None = None) -> _Run:
    started, cpu_started = time.perf_counter(), time.process_time()
    plan = sizing.registered_plan(problem, limits, budget, Solving(time_limit=seconds), Control())
    times = time.perf_counter() - started, time.process_time() - cpu_started
    area, register = problem.area, plan.register or ()
    km = walks_of(problem).to_sites(np.array([area.site_index[centre] for centre in plan.open]))
    walks = [
        km[area.village_index[each.village], plan.open.index(each.centre)] for each in register
    ]
    people = np.array([each.people for each in register])
    return _Run(plan, people @ walks, people.sum(), problem.people.sum() - people.sum(), *times)


def _peers(problem: Problem, limits: Limits, seconds: float) -> str:
    km = walks_of(problem).to_sites(np.arange(len(problem.area.sites)))
    rest = problem.people, limits.max_centres or 0, limits.max_centre_people or 0, seconds
    highs = median_peers.plain_highs(
        np.where(km <= problem.assumptions.reach_km, km, np.inf), *rest
    )
    if problem.people.max() > rest[2]:
        return f"  plain HiGHS: {highs}; spopt cannot split a village that no centre can hold"
    return f"  plain HiGHS: {highs}; spopt: {median_peers.capacitated_spopt(km, *rest)}"


def _or_library_problem(folder: Path, name: str) -> tuple[Problem, Limits, float]:
    file = name + (".dat" if name in _BEST_KNOWN else ".txt")
    path = (
        folder / file
        if (folder / file).exists()
        else zipfile.Path(folder / "capacitated.zip", file)
    )
    numbers = np.array(path.read_bytes().split(), np.float64)
    if name in _BEST_KNOWN:
        rows, best, count = numbers[2:].reshape(-1, 4), _BEST_KNOWN[name], numbers[1]
        places, room, people = rows[:, :2], rows[0, 2], rows[:, 3]
    else:
        rows, (best, _, count, room) = numbers[5:].reshape(-1, 4), numbers[1:5]
        places, people = rows[:, 1:3], rows[:, 3]
    lengths = np.linalg.norm(places[:, None] - places, axis=2)
    # Neither set weights a distance by the demand.
    km = (lengths if name in _BEST_KNOWN else np.floor(lengths)) / people[:, None]
    villages = [Village(str(k), "", each) for k, each in enumerate(people)]
    area = Area(name, villages, [Site(village.id, "") for village in villages], km)
    limits = Limits(max_centres=int(count), max_centre_people=int(room))
    return Problem(area, Assumptions(reach_km=km.max() + 1)), limits, float(best)


ROWS: Rows = {
    "communes": communes,
    "or-library": or_library,
    "region": region,
    "growth": growth,
}


def main() -> None:
    parser = parser_for("benchmarks.registered", __doc__, ROWS)
    add, some = parser.add_argument, ["pmedcap01", "pmedcap11", "pmedcap20", "SJC1", "SJC3a"]
    add("--or-library", type=Path, help="a folder with capacitated.zip or its files")
    add("--problems", nargs="+", help="names such as pmedcap07 or SJC2; all by default")
    add("--peer-problems", nargs="*", default=some, help="those for the peers too")
    add("--no-peers", dest="peers", action="store_false", help="leave out HiGHS and spopt")
    run_rows(parser, ROWS)


if __name__ == "__main__":
    main()
