"""The time that a sized solve may take, which starts once its kernels are compiled."""

from reliefplan.model import Problem
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing import capacitated, median
from reliefplan.optimise.sizing.median.pairs import FEW_PAIRS

USUAL_SECONDS = 35.0
"""The time limit when none is given."""

_SECONDS_FOR_A_WALK = 1.5e-7
"""About what finishing a plan takes on a laptop, for each pair of a village and a centre."""


def start_clock(
    problem: Problem, control: Control, seconds: float, *, may_fill: bool = False
) -> Effort:
    """Compile the kernels that the problem needs, which are more if sites may fill up."""
    if len(problem.area.villages) * len(problem.area.sites) > FEW_PAIRS:
        median.warm_up()
    if may_fill:
        capacitated.warm_up()
    return Effort(control, seconds)


def before_finishing(
    effort: Effort, problem: Problem, centres: int | None, *, may_fill: bool
) -> Effort:
    """Return the effort for choosing, which leaves time to place the people of a large area."""
    sites = len(problem.area.sites)
    walks = len(problem.area.villages) * min(sites, centres or sites // 10)
    seconds = walks * _SECONDS_FOR_A_WALK * (2 if may_fill else 1)
    return effort.part(0, 1, seconds=max(effort.seconds - seconds, effort.seconds / 2))


def warm_up() -> None:
    """Compile all the kernels of sized plans, or load them from the cache."""
    median.warm_up()
    capacitated.warm_up()
