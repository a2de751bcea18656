"""What one way of going on from the earlier round would mean."""

from dataclasses import dataclass, field

from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.round_changes import earlier_round_of, people_changing_centre
from reliefplan.model import Plan


@dataclass(frozen=True)
class WayOutcome:
    way: str
    """Either "keep", "add" or "afresh"."""
    outcome: Outcome | None = field(default=None, repr=False)
    refusal: str = ""
    """Why this way has no plan, if it has none."""
    changing_centre: dict[str, float] = field(default_factory=dict, repr=False)
    """The people who would have to change centre, by village id."""
    opened: tuple[str, ...] = ()
    """The centres that the earlier round did not have."""
    closed: tuple[str, ...] = ()
    """The centres that only the earlier round has, by the ids that they had then."""

    @property
    def plan(self) -> Plan | None:
        return None if self.outcome is None else self.outcome.plan

    @property
    def people_changing_centre(self) -> float:
        return sum(self.changing_centre.values(), 0.0)


def way_outcome(way: str, outcome: Outcome) -> WayOutcome:
    earlier, centres = earlier_round_of(outcome.scenario), outcome.plan.open
    then = earlier.plan_then.open if earlier.plan_then else ()
    had = {earlier.site_ids.get(site) for site in then}
    return WayOutcome(
        way,
        outcome,
        changing_centre=people_changing_centre(outcome.scenario, outcome.flows),
        opened=tuple(site for site in centres if site not in had),
        closed=tuple(site for site in then if earlier.site_ids.get(site) not in centres),
    )
