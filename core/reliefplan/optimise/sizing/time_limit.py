"""The time that a sized solve may take."""

from reliefplan.model import Problem
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.median import warm_up
from reliefplan.optimise.sizing.median.pairs import FEW_PAIRS

USUAL_SECONDS = 35.0
"""The time limit when none is given. Placing the people of the largest areas comes on top."""


def start_clock(problem: Problem, control: Control, seconds: float) -> Effort:
    """Start the clock, but only once the kernels that the problem needs are compiled."""
    if len(problem.area.villages) * len(problem.area.sites) > FEW_PAIRS:
        warm_up()
    return Effort(control, seconds)
