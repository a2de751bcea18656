"""Other people's solvers of the p-median problem, timed."""

import multiprocessing
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection

import numpy as np

from reliefplan.model.values import Floats

_FASTER_PAM_STARTS = 10


@dataclass(frozen=True)
class PeerRun:
    total: float
    seconds: float
    is_finished: bool = True

    def __str__(self) -> str:
        if not self.is_finished:
            return f"no answer in {self.seconds:.0f} s"
        return f"{self.total:,.0f} in {self.seconds:.2f} s"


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
    """Build and solve spopt's model. Building has no time limit, so it runs in its own process."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_run_spopt, args=(theirs, km, people, count, gap))
    process.start()
    theirs.close()
    try:
        ours.recv()  # its imports are not counted
        return ours.recv() if ours.poll(seconds) else PeerRun(np.inf, seconds, is_finished=False)
    finally:
        process.kill()
        process.join()


def _run_spopt(answers: Connection, km: Floats, people: Floats, count: int, gap: float) -> None:
    import pulp
    from spopt.locate import PMedian

    answers.send(None)
    started = time.perf_counter()
    model = PMedian.from_cost_matrix(km, people, p_facilities=count)
    model.solve(pulp.HiGHS(msg=False, gapRel=gap), results=False)
    is_open = np.array([variable.value() > 0.5 for variable in model.fac_vars])
    answers.send(PeerRun(people @ km[:, is_open].min(axis=1), time.perf_counter() - started))
