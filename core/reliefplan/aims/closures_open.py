"""The plan as it would be if the planner had closed nothing."""

from reliefplan.aims.plans import shown_outcome
from reliefplan.model import Flows, PinnedPlan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import closures_of, with_closures


def flows_without_closures(
    scenario: Scenario, picked: PinnedPlan | None, control: Control
) -> Flows:
    """Route and solve again. Raises InputError if no map is kept, or NoPlanError."""
    closures = closures_of(scenario)
    opened = with_closures(scenario, closures.minus(closures.closed), control.stage(0, 0.3))
    return shown_outcome(opened, picked, control.stage(0.3, 1))[0].flows
