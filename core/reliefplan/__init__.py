"""Where to open relief distribution centres, given how people choose between them.

The names below are the public interface, described in docs/library.md. Submodules are internal.
"""

from reliefplan.aims.plans import evaluate
from reliefplan.analysis.against_front import standing
from reliefplan.analysis.differences import difference
from reliefplan.analysis.measures import measure
from reliefplan.analysis.round_changes import list_changes
from reliefplan.api import (
    alternatives,
    compare,
    compare_ways,
    export,
    gain_curve,
    load,
    plan_for_budget,
    route,
    sensitivity,
    solve,
    stress,
    update,
    walk_curve,
)
from reliefplan.model import (
    Area,
    Flows,
    Front,
    InputError,
    NoPlanError,
    PinnedPlan,
    Plan,
    ReliefplanError,
    Scenario,
    Site,
    Village,
)
from reliefplan.model.rations import Commodity
from reliefplan.model.register import Registration
from reliefplan.optimise.control import Control

__all__ = [
    "Area",
    "Commodity",
    "Control",
    "Flows",
    "Front",
    "InputError",
    "NoPlanError",
    "PinnedPlan",
    "Plan",
    "Registration",
    "ReliefplanError",
    "Scenario",
    "Site",
    "Village",
    "alternatives",
    "compare",
    "compare_ways",
    "difference",
    "evaluate",
    "export",
    "gain_curve",
    "list_changes",
    "load",
    "measure",
    "plan_for_budget",
    "route",
    "sensitivity",
    "solve",
    "standing",
    "stress",
    "update",
    "walk_curve",
]
