import json
import os
import subprocess
import sys

import numpy as np
import pytest

from reliefplan.behaviour import place_people
from reliefplan.model import Assumptions, Problem, Solving
from reliefplan.storage.bundled import bundled_area

FIRST_VIEW = """
import json, sys
from reliefplan.behaviour import place_people
from reliefplan.storage.bundled import bundled_area
from reliefplan.model import Assumptions, Limits, Problem, Solving
from reliefplan.optimise import capacity_bound

koul = Problem(bundled_area("koul"), Assumptions())
capacity_bound(koul, Limits(), 500_000)
solvings = Solving(), Solving(solver="frank-wolfe")
people = [place_people(koul, range(9), solving).people.tolist() for solving in solvings]
print(json.dumps(["numba" in sys.modules, people]))
"""

CALLER = """
from reliefplan.behaviour.compiling import Compiled
from callee import answer

@Compiled
def ask():
    return answer()

print(ask(), "loaded" if ask._loaded.stats.cache_hits else "compiled")
"""

CALLEE = """
from reliefplan.behaviour.compiling import kernel

@kernel
def answer():
    return {}
"""


def run_python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, env=os.environ | environment, encoding="utf-8")


def test_a_first_view_needs_no_compiler_and_gives_the_same_bits():
    used_numba, interpreted = json.loads(run_python("-c", FIRST_VIEW))
    koul = Problem(bundled_area("koul"), Assumptions())
    solvings = Solving(), Solving(solver="frank-wolfe")
    assert not used_numba
    assert interpreted == [place_people(koul, np.arange(9), s).people.tolist() for s in solvings]


@pytest.mark.slow
def test_a_stale_damaged_or_impossible_cache_costs_only_time(tmp_path):
    caller, callee, cache = tmp_path / "caller.py", tmp_path / "callee.py", tmp_path / "cache"
    caller.write_text(CALLER, encoding="utf-8")
    for answer in "1", "22":
        callee.write_text(CALLEE.format(answer), encoding="utf-8")
        assert run_python(caller, NUMBA_CACHE_DIR=str(cache)).split() == [answer, "compiled"]

    for pattern in "*.nbi", "*.nbc":  # the index, and the machine code
        stored = list(cache.rglob(pattern))
        assert stored
        for path in stored:
            path.write_bytes(b"damaged")
        for origin in "compiled", "loaded":
            assert run_python(caller, NUMBA_CACHE_DIR=str(cache)).split() == ["22", origin]

    # No folder can be made under a file, which is how a read-only install looks to numba.
    only_there = {"NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator"}
    output = run_python(caller, NUMBA_CACHE_DIR=str(callee / "cache"), **only_there)
    assert output.split() == ["22", "compiled"]
