"""What an area's own change since the last round would have done to that round's plan."""

from typing import NamedTuple

import numpy as np

from reliefplan.analysis.evaluation import flows_of
from reliefplan.analysis.stress import Recount, Recounting
from reliefplan.model import Flows, Scenario


class OwnChange(NamedTuple):
    planned: Flows
    """The earlier round's plan, as it was made."""
    recount: Recount
    """The same plan with today's people in its villages, and none in those that are gone."""
    people_in_new_places: float
    """That plan made no provision for them, so they come on top."""


def own_change(scenario: Scenario) -> OwnChange | None:
    """Return None unless there is an earlier round with a plan."""
    earlier = scenario.earlier
    if earlier is None or earlier.plan_then is None:
        return None
    now = {village.id: village.population for village in scenario.area.villages}
    ids_now = (earlier.village_ids.get(each.id, "") for each in earlier.scenario.area.villages)
    people = np.array([now.get(each, 0.0) for each in ids_now])
    planned = flows_of(earlier.scenario, earlier.plan_then)
    recount = Recounting(planned, earlier.scenario.solving)(people)
    return OwnChange(planned, recount, sum(now.values()) - float(people.sum()))
