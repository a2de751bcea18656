"""Other people's solvers of the p-median problem, with and without capacities, timed."""

import importlib
import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from reliefplan.model.values import Floats

_FASTER_PAM_STARTS = 10
_PATIENCE = 3
"""A peer is stopped after this many times its limit, which covers only its search."""


@dataclass(frozen=True)
class PeerRun:
    total: float
    seconds: float
    is_finished: bool = True
    is_proven: bool = False

    def __str__(self) -> str:
        if not self.is_finished:
            return f"no answer in {self.seconds:.0f} s"
        return f"{self.total:,.0f}{', proven' * self.is_proven} in {self.seconds:.2f} s"


def faster_pam(km: Floats, count: int) -> PeerRun:
    """Return the best of ten random starts, on one thread."""
    import kmedoids

    started = time.perf_counter()
    runs = [
        kmedoids.fasterpam(km, count, random_state=seed, n_cpu=1)
        for seed in range(_FASTER_PAM_STARTS)
    ]
    return PeerRun(min(run.loss for run in runs), time.perf_counter() - started)


def spopt(km: Floats, people: Floats, count: int, seconds: float, gap: float = 0) -> PeerRun:
    """Build and solve spopt's p-median."""
    return _in_a_process(_spopt, seconds, km, people, count, None, {"gapRel": gap})


def capacitated_spopt(
    km: Floats, people: Floats, count: int, room: float, seconds: float
) -> PeerRun:
    """Build spopt's capacitated p-median, and then give HiGHS so many seconds."""
    options = {"gapRel": 0, "timeLimit": seconds}
    return _in_a_process(_spopt, _PATIENCE * seconds, km, people, count, room, options)


def plain_highs(km: Floats, people: Floats, count: int, room: float, seconds: float) -> PeerRun:
    """Give HiGHS the textbook capacitated p-median, on the pairs with a finite walk."""
    return _in_a_process(_plain_highs, _PATIENCE * seconds, km, people, count, room, seconds)


def _in_a_process(
    solve: Callable[..., tuple[float, bool]], seconds: float, *arguments: Any
) -> PeerRun:
    """Building a model has no time limit, so only a process of its own can be stopped in time."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_timed, args=(theirs, solve, arguments))
    process.start()
    theirs.close()
    try:
        ours.recv()  # its imports are not counted
        return ours.recv() if ours.poll(seconds) else PeerRun(np.inf, seconds, is_finished=False)
    finally:
        process.kill()
        process.join()


def _timed(
    answers: Connection, solve: Callable[..., tuple[float, bool]], arguments: tuple[Any, ...]
) -> None:
    importlib.import_module("spopt.locate" if solve is _spopt else "scipy.optimize")
    answers.send(None)
    started = time.perf_counter()
    total, is_proven = solve(*arguments)
    answers.send(PeerRun(total, time.perf_counter() - started, bool(np.isfinite(total)), is_proven))


def _spopt(
    km: Floats, people: Floats, count: int, room: float | None, options: dict[str, float]
) -> tuple[float, bool]:
    import pulp
    from spopt.locate import PMedian

    rooms = None if room is None else np.full(km.shape[1], room)
    model = PMedian.from_cost_matrix(km, people, p_facilities=count, facility_capacities=rooms)
    try:
        model.solve(pulp.HiGHS(msg=False, **options), results=False)
    except RuntimeError:  # it found no plan
        return np.inf, False
    return float(
        model.problem.objective.value()
    ), model.problem.sol_status == pulp.LpSolutionOptimal


def _plain_highs(
    km: Floats, people: Floats, count: int, room: float, seconds: float
) -> tuple[float, bool]:
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    (villages, sites), (village, site) = km.shape, np.nonzero(np.isfinite(km))
    pair, ones = np.arange(len(site)), np.ones(len(site))
    at_site = sparse.coo_array((ones, (pair, site)), (len(pair), sites))
    rows = sparse.block_array(
        [
            [None, sparse.coo_array((ones, (village, pair)), (villages, len(pair)))],
            [-room * sparse.eye_array(sites), at_site.T * people[village]],
            [-at_site, sparse.eye_array(len(pair))],
            [sparse.coo_array(np.ones((1, sites))), None],
        ]
    )
    low = np.append(np.ones(villages), np.full(sites + len(pair) + 1, -np.inf))
    high = np.concatenate([np.ones(villages), np.zeros(sites + len(pair)), [count]])
    result = milp(
        np.append(np.zeros(sites), people[village] * km[village, site]),
        constraints=LinearConstraint(rows.tocsc(), low, high),
        integrality=np.append(np.ones(sites), people[village] <= room),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    return np.inf if result.x is None else result.fun, result.status == 0
