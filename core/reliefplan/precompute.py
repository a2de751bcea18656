"""Rebuilds the bundled areas' precomputed results: `python -m reliefplan.precompute [AREA...]`."""

import sys
from dataclasses import replace

from reliefplan.cli.output import say
from reliefplan.cli.progress import progress_bar
from reliefplan.optimise import find_front, is_for_search
from reliefplan.planning.bundled_results import bundled_fronts, work_out_results
from reliefplan.presentation.text.sentences import front_summary
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.cache_keys import front_key
from reliefplan.storage.front_cache import PRECOMPUTED_FOLDER
from reliefplan.storage.front_file import front_to_bytes
from reliefplan.storage.precomputed_results import RESULTS_FILE, results_to_bytes


def rebuild_fronts(area: str) -> None:
    for name, scenario in bundled_fronts(area).items():
        key = front_key(scenario)
        problem, limits, solving = scenario.problem, scenario.limits, scenario.solving
        if not is_for_search(problem, limits, solving):  # a busy machine must not cost a proof
            solving = replace(solving, method="branch-and-bound")
        with progress_bar(name, "Stopped. This front was not replaced.") as control:
            front = find_front(problem, limits, solving, control)
        if control.stopped:
            sys.exit(130)
        for stale in PRECOMPUTED_FOLDER.glob(f"{name}-*.npz"):
            stale.unlink()
        write_atomically(PRECOMPUTED_FOLDER / f"{name}-{key}.npz", front_to_bytes(front, key))
        say(f"{name}: {front_summary(scenario, front)}")


def rebuild_other_results() -> None:
    with progress_bar(RESULTS_FILE.name, "Stopped. These results were not replaced.") as control:
        results = work_out_results(control)
    if control.stopped:
        sys.exit(130)
    write_atomically(RESULTS_FILE, results_to_bytes(results))
    say(f"{RESULTS_FILE.name}: {len(results)} results")


if __name__ == "__main__":
    if not TITLES.keys() >= set(sys.argv[1:]):
        sys.exit(f"The bundled areas are {', '.join(TITLES)}.")
    for each in sys.argv[1:] or TITLES:
        rebuild_fronts(each)
    rebuild_other_results()
