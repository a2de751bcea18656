"""One plan, proofs and searches at the size of a commune."""

import contextlib
import statistics
import time
from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from benchmarks.convex_programme import convex_programme
from benchmarks.measuring import bundled, fastest, timed, uncovered_at
from benchmarks.synthetic import synthetic_area
from reliefplan.model import TOLERANCE, Assumptions, Limits, Problem, Solving
from reliefplan.optimise.candidates import cheapest_plan
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import Tree, walk_tree
from reliefplan.optimise.scoring import scored_plans
from reliefplan.optimise.task import Task

_PROVEN = "koul", "mont-rolland", "sandiara", "notto-gouye-diama", "taiba-ndiaye", "thienaba"
_KOUL_ALL_BUDGETS = np.array([520_000.0, 540_000.0, 560_000.0])


def _seconds_a_plan(problem: Problem) -> float:
    """Walk the whole tree. A front would add the time to settle its ties."""
    task, effort = Task(problem, Limits(), Solving()), Effort(Control(threads=1))
    tree, started = Tree(task, prunes=False), time.perf_counter()
    walk_tree(task, tree, scored_plans(task, cheapest_plan(task.candidates)[None]), effort)
    return (time.perf_counter() - started) / effort.evaluations


def one_plan() -> Iterator[str]:
    """One Koul plan, exact, within enumeration, beside Clarabel."""
    koul, random = bundled("koul"), np.random.default_rng(0)
    ours, theirs = min(_seconds_a_plan(koul) for _ in range(3)), []
    for _ in range(100):
        programme, _unit = convex_programme(koul, np.flatnonzero(random.random(15) < 0.5))
        with contextlib.suppress(cp.SolverError):
            programme.solve("CLARABEL", max_threads=1)
            theirs.append(programme.solver_stats.solve_time or 0.0)
    median = statistics.median(theirs)
    ratio = median / ours
    yield f"enumeration on one thread: {1e6 * ours:.1f} µs a plan"
    yield f"Clarabel solved {len(theirs)} of 100 plans, in a median {1e3 * median:.2f} ms"
    yield f"{ratio:.0f} times faster"


def koul_front() -> Iterator[str]:
    """Koul's proven front, beside enumeration with 100 steps of Frank-Wolfe."""
    koul = bundled("koul")
    for threads in 1, None:
        ours = fastest(5, koul, threads=threads)
        peer = fastest(5, koul, threads=threads, solver="frank-wolfe", method="enumerate")
        ratio = peer.seconds / ours.seconds
        yield f"{'one thread' if threads else 'all cores'}: exact {ours}; Frank-Wolfe {peer}"
        yield f"{ratio:.1f} times faster"


def proofs() -> Iterator[str]:
    """Proofs for 29 and 35 sites."""
    for key in "taiba-ndiaye", "thienaba":
        for behaviour in "equilibrium", "nearest":
            solve = timed(bundled(key, behaviour=behaviour))
            yield f"{key}, {behaviour}: {solve}"


def short_search() -> Iterator[str]:
    """5 s of search: the most, at any budget, that it is above the proven front."""
    problems = [bundled(key) for key in _PROVEN]
    problems += [Problem(synthetic_area(sites), Assumptions()) for sites in (25, 30)]
    problems += [bundled(key, behaviour="nearest") for key in _PROVEN[-2:]]
    for problem in problems:
        exact = timed(problem, method="branch-and-bound").front
        solve = timed(problem, method="search", time_limit=5)
        above = (uncovered_at(solve.front, exact.costs) - exact.uncovered).max()
        share = max(above, 0) / problem.total_need
        name = f"{problem.area.name}, {problem.assumptions.behaviour}"
        yield f"{name}: {solve}; {share:.3%} of the need above"


def koul_all() -> Iterator[str]:
    """30 s of search on Koul's 83 sites, beside pymoo's NSGA-II in 300 s."""
    problem = bundled("koul-all")
    ours = timed(problem, method="search", time_limit=30)
    yield f"search: {ours}"
    for budget in _KOUL_ALL_BUDGETS:
        yield f"at {budget:,.0f}: {ours.front.for_budget(budget).uncovered:.1f} uncovered"

    peer = timed(problem, method="nsga2", time_limit=300)
    at_budgets = uncovered_at(peer.front, _KOUL_ALL_BUDGETS)
    yield f"NSGA-II: {peer}; at those budgets {', '.join(f'{x:.1f}' for x in at_budgets)}"
    behind = uncovered_at(ours.front, peer.front.costs) - peer.front.uncovered
    worse = int((behind > TOLERANCE).sum())
    yield (
        f"worse than {worse} of its {len(behind):,} plans, by at most {max(behind.max(), 0):.1f}"
    )
