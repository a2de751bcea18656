"""Plans that keep the earlier round's centres, since people know where to go."""

import functools
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from reliefplan import aims
from reliefplan.analysis.evaluation import choose, flows_of, picked_outcome
from reliefplan.analysis.round_changes import earlier_round_of, where_people_went
from reliefplan.language import _
from reliefplan.model import Flows, NoPlanError, PinnedPlan, Plan, Problem, Scenario
from reliefplan.model.limits import leaves_at_most
from reliefplan.model.register import Registration
from reliefplan.optimise import sizing
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import front_for_budget
from reliefplan.planning.refitting import scaled_register
from reliefplan.planning.registering import limits_of, registered_at
from reliefplan.planning.remembered import Question
from reliefplan.planning.usual_walk import walk_limit_to_keep
from reliefplan.storage.cache_keys import answer_key


class KeptPlan(Plan):
    """Like a plan that the planner picked, it is only "evaluated", but it is named otherwise."""


def question(scenario: Scenario) -> Question[Plan] | None:
    """Return the work that finds the plan, or None if the centres are to be chosen afresh."""
    earlier = scenario.earlier
    if earlier is None or earlier.way == "afresh":
        return None
    key = answer_key(f"centres-{earlier.way}", scenario, earlier.digest)
    return Question(key, Plan, functools.partial(_plan, scenario))


def _plan(scenario: Scenario, control: Control) -> Plan:
    earlier, limits = earlier_round_of(scenario), scenario.limits
    had = set(earlier.plan.open if earlier.plan else ()).intersection(scenario.area.site_index)
    centres = _in_order(scenario, had.difference(limits.exclude).union(limits.must_open))
    if earlier.way == "add":
        flows = _without_idle(scenario, _with_centres_added(scenario, centres, control), centres)
    else:
        flows = flows_of(scenario, _restocked(scenario, centres, control))
    return KeptPlan(**vars(picked_outcome(scenario, flows).plan))


def _without_idle(scenario: Scenario, flows: Flows, kept: tuple[str, ...]) -> Flows:
    """Drop the added centres that were meant for villages which then kept their own."""
    if flows.register is None:
        return flows
    used = _in_order(scenario, {*kept, *(entry.centre for entry in flows.register)})
    stocks = flows.problem.capacity[scenario.area.site_indices(used)].tolist()
    return flows_of(scenario, PinnedPlan("", used, tuple(stocks), flows.register))


def _with_centres_added(scenario: Scenario, kept: tuple[str, ...], control: Control) -> Flows:
    """The usual limit on walks calls for centres too, but must not leave anyone without one."""
    aim, limited = aims.aim_of(scenario), scenario
    if not aim.has_front:
        limited = scenario.with_settings(max_walk_km=walk_limit_to_keep(scenario))
    centres = _with_fewest_added(limited, kept, control.stage(0, 0.5))
    flows = flows_of(scenario, _restocked(limited, centres, control.stage(0.5, 0.7)))
    if flows.register is None or not flows.at_home.any():
        return flows
    if limited.limits != scenario.limits:
        flows = flows_of(scenario, _restocked(scenario, centres, control.stage(0.7, 0.8)))
    if not (more := _for_those_left_out(scenario, flows, control.stage(0.8, 0.9))):
        return flows
    centres = _in_order(scenario, centres + more)
    fuller = flows_of(scenario, _restocked(scenario, centres, control.stage(0.9, 1)))
    helps = fuller.at_home.sum() < flows.at_home.sum() and fuller.uncovered <= flows.uncovered
    return fuller if helps else flows


def _for_those_left_out(scenario: Scenario, flows: Flows, control: Control) -> tuple[str, ...]:
    """Return further centres. The fewest have room for all only if any village may be moved."""
    area, limits = scenario.area, limits_of(scenario)
    closed_to_them = {*flows.open, *limits.exclude}
    spare = min(
        len(area.sites) - len(closed_to_them),
        (limits.max_centres or len(area.sites)) - len(flows.open),
    )
    ration = scenario.assumptions.need * flows.share[flows.open_sites].max()
    if spare <= 0 or not ration or not flows.at_home.any():
        return ()
    left_out = zip(area.villages, flows.at_home.tolist(), strict=True)
    villages = [replace(village, population=people) for village, people in left_out]
    theirs = Problem(replace(area, villages=villages), replace(scenario.assumptions, need=ration))
    limits = replace(
        limits,
        must_open=(),
        exclude=tuple(closed_to_them),
        max_centres=spare,
        max_total_capacity=None,
    )
    sites = sizing.fewest_added(theirs, limits, None, area.site_indices(()), control)
    return tuple(area.sites[index].id for index in sites)


def _in_order(scenario: Scenario, sites: Iterable[str]) -> tuple[str, ...]:
    return tuple(scenario.area.sites[index].id for index in scenario.area.site_indices(sites))


def _restocked(scenario: Scenario, centres: tuple[str, ...], control: Control) -> PinnedPlan:
    if not centres:
        raise NoPlanError(_("None of the last round's centres is left to keep."))
    aim = aims.aim_of(scenario)
    if aim is not aims.REGISTERED:
        return aim.stocked(scenario, centres)
    went = tuple(
        Registration(village, centre, people)
        for village, trips in where_people_went(earlier_round_of(scenario)).items()
        for centre, people in trips.items()
        if centre is not None and centre in centres
    )
    return registered_at(scenario, centres, control, scaled_register(scenario.area, went))


def _with_fewest_added(
    scenario: Scenario, centres: tuple[str, ...], control: Control
) -> tuple[str, ...]:
    aim, area = aims.aim_of(scenario), scenario.area
    if aim.has_front:
        return _enough_for_the_need(scenario, centres, control)
    if aim is not aims.REGISTERED:  # these limits play no part without a register
        scenario = scenario.with_defaults("max_centre_people", "max_days")
    given = scenario.problem, limits_of(scenario), scenario.budget
    sites = sizing.fewest_added(*given, area.site_indices(centres), control)
    return _in_order(scenario, {*centres, *(area.sites[index].id for index in sites)})


def _enough_for_the_need(
    scenario: Scenario, centres: tuple[str, ...], control: Control
) -> tuple[str, ...]:
    """With given capacities, only a cap on uncovered need can call for more centres."""
    most = scenario.limits.max_uncovered
    if most is None:
        return centres
    uncovered = flows_of(scenario, PinnedPlan("", centres)).uncovered
    if leaves_at_most(uncovered, most, scenario.problem.total_need):
        return centres

    def best_with(count: int | None) -> tuple[str, ...]:
        limited = scenario.with_settings(must_open=centres, max_centres=count)
        return choose(limited, front_for_budget(limited, control)).open

    enough = best_with(scenario.limits.max_centres)
    for count in range(len(centres) + 1, len(enough)):
        with suppress(NoPlanError):
            return best_with(count)
    return enough
