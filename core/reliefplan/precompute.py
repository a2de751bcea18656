"""Rebuilds the bundled areas' precomputed fronts: `python -m reliefplan.precompute [AREA...]`."""

import sys
from dataclasses import replace

from reliefplan.analysis.comparison import under_both
from reliefplan.cli.output import say
from reliefplan.cli.progress import progress_bar
from reliefplan.model import Scenario
from reliefplan.optimise import find_front, is_for_search
from reliefplan.presentation.text.sentences import front_summary
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.bundled import TITLES, bundled_area
from reliefplan.storage.front_cache import PRECOMPUTED_FOLDER
from reliefplan.storage.front_file import front_key, front_to_bytes


def rebuild(area: str) -> None:
    for scenario in under_both(Scenario(bundled_area(area))):
        name, key = f"{area}-{scenario.assumptions.behaviour}", front_key(scenario)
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


if __name__ == "__main__":
    if not TITLES.keys() >= set(sys.argv[1:]):
        sys.exit(f"The bundled areas are {', '.join(TITLES)}.")
    for each in sys.argv[1:] or TITLES:
        rebuild(each)
