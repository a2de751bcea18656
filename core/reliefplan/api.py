"""The functions that `reliefplan` exports. The command line and notebooks call the same ones.

Each `control` follows and stops long work, which then returns the best so far.
"""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from reliefplan import exports
from reliefplan.aims import MOST_NEED_MET, aim_of
from reliefplan.aims.experiments import varied_fronts, varied_plans
from reliefplan.aims.next_round import Decisions, Files, next_round
from reliefplan.aims.plans import evaluate, picked_plan, plan_for_aim, shown_outcome
from reliefplan.aims.ways import three_ways
from reliefplan.analysis.alternatives import USUAL_TOLERANCE, find_alternatives
from reliefplan.analysis.comparison import Comparison, GainCurve, under_both
from reliefplan.analysis.sensitivity import (
    THESIS_VALUES,
    Sensitivity,
)
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR, Stress, stress_plan
from reliefplan.analysis.way_outcomes import WayOutcome
from reliefplan.exports.completing import export_bytes
from reliefplan.language import LANGUAGES, _, speaking
from reliefplan.model import Front, InputError, Plan, Scenario
from reliefplan.model.register import Registration
from reliefplan.model.routes import RoutingOptions
from reliefplan.model.values import check_choice, id_tuple
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.near_best import Alternatives
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.planning import questions
from reliefplan.planning.fronts import whole_front
from reliefplan.planning.routing import WalksWanted, unrouted_sites, with_walks
from reliefplan.presentation.text.route_text import trust_warnings
from reliefplan.presentation.text.what_if_text import past_routed_range
from reliefplan.readers.rations import read_ration
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.input_files import read_input
from reliefplan.storage.scenario_source import open_scenario

FilePath = str | os.PathLike[str]


def load(
    area: FilePath,
    *,
    sites: FilePath | None = None,
    distances: FilePath | None = None,
    people: FilePath | None = None,
    boundary: FilePath | None = None,
    totals: FilePath | None = None,
    ration: FilePath | None = None,
    ration_days: int | None = None,
    **reading: Any,
) -> Scenario:
    """Open an area. What the reader wants you to check comes as a UserWarning.

    Args:
        area: A bundled area's name, or the path of a village list, a grid or a scenario file.
        sites: A list of candidate sites, in place of the villages.
        distances: A table of walks, in km unless it or `distance_unit` says otherwise.
        people: A table or a population grid that gives the list its people (docs/people.md).
        boundary: Polygons. Only the places, sites and cells inside them are used.
        totals: Official totals by district, to which a grid's people are scaled.
        ration: A table of commodities: name, grams a person a day and kilograms a pack.
        ration_days: The days that the ration is for, unless a scenario file says.
        reading: The options of docs/input.md, such as `sheet`, `where` or `skip_bad_rows`.

    Raises:
        InputError: If a file cannot be used, or an option has to be set first.

    >>> load("koul").area
    <Area 'Koul': 83 villages, 15 sites>
    """
    reading |= {"people": people, "boundary": boundary, "totals": totals}
    scenario, read = open_scenario(area, sites=sites, distances=distances, **reading)
    scenario, _notes = with_walks(scenario, read.earlier_routes, WalksWanted(), Control())
    for note in *read.warnings, *unrouted_sites(scenario, read.earlier_routes):
        warnings.warn(note, stacklevel=2)
    if ration_days is not None:
        scenario = scenario.with_settings(ration_days=ration_days)
    return (
        scenario
        if ration is None
        else scenario.with_settings(ration=read_ration(read_input(ration)))
    )


def route(
    scenario: Scenario,
    roads: FilePath | None = None,
    *,
    barriers: FilePath | None = None,
    off_path_km: float = RoutingOptions.off_path_km,
    seasonal_streams_block: bool = True,
    leave_out: Iterable[str] = (),
    walk_on: Iterable[str] = (),
    kind_column: str | None = None,
    control: Control | None = None,
    closures: FilePath | None = None,
    reopen: Iterable[str] = (),
) -> Scenario:
    """Return the scenario with its walks along paths. Doubts about them come as a UserWarning.

    Args:
        scenario: Set its reach, limit on walks and detour factor first, as routes depend on them.
        roads: An OpenStreetMap extract, or a GIS layer of lines. A scenario that is already routed
            needs none to change its closures.
        barriers: More rivers, lakes or coast, which only a path crosses.
        closures: Points, lines or polygons at which paths are cut, besides the scenario's own.
        reopen: Closures to remove, each by its name or its file's name, or "all".
        off_path_km: The longest stretch across country, in km.
        seasonal_streams_block: Whether seasonal streams stop such a stretch.
        leave_out: Kinds of line that nobody walks on.
        walk_on: Kinds of line to use, although their name suggests that nobody does.
        kind_column: The heading of the roads' column that holds the kinds.
        control: Follows and stops the work.

    Raises:
        InputError: If a file cannot be used, or a place has no position.
        ReliefplanError: If it is stopped, since half of the walks would mislead.

    >>> area = load("data/examples/made-up-villages.csv").with_settings(budget=100_000)
    >>> len(plan_for_budget(route(area, "data/examples/made-up-paths.osm")).open)
    2
    """
    options = RoutingOptions(
        off_path_km=off_path_km,
        seasonal_streams_block=seasonal_streams_block,
        leave_out=id_tuple(leave_out),
        walk_on=id_tuple(walk_on),
        kind_column=kind_column,
    )
    wanted = WalksWanted(
        roads=roads, barriers=barriers, options=options, closures=closures, reopen=id_tuple(reopen)
    )
    has_rules = barriers is not None or options != RoutingOptions()
    if roads is None and (has_rules or not (closures or wanted.reopen)):
        raise InputError(_("Give the roads. Only closures can change without them."))
    scenario, notes = with_walks(scenario, scenario.area.routes, wanted, control or Control())
    for note in *notes, *trust_warnings(scenario):
        warnings.warn(note, stacklevel=2)
    return scenario


def update(
    scenario: Scenario,
    villages: FilePath,
    *,
    sites: FilePath | None = None,
    distances: FilePath | None = None,
    roads: FilePath | None = None,
    barriers: FilePath | None = None,
    closures: FilePath | None = None,
    same: Mapping[str, str | None] | None = None,
    same_sites: Mapping[str, str | None] | None = None,
    doubtful: str = "ask",
    last_plan: str | None = None,
    way: str = "afresh",
    control: Control | None = None,
    **reading: Any,
) -> Scenario:
    """Return the scenario with next round's list. What to check comes as a UserWarning.

    Args:
        scenario: Its settings, sites, pins and name are kept, and it becomes the `earlier` round.
        villages: The new list. It is read with last round's rows and columns, where they apply.
        sites: New candidate sites, in place of those that are kept.
        distances: A new table of walks. The old one serves only if no place is new.
        roads: Paths to route on, by last round's rules, in place of the map that it keeps.
        barriers: Rivers, lakes or coast, as for `route`.
        closures: More closures, as for `route`. Last round's stay.
        same: The new id of a village by its last one, or None if it is gone.
        same_sites: The same for `sites`.
        doubtful: Other places in doubt raise with "ask", or count as "same" or "different".
        last_plan: The pinned plan that was carried out, if it was not the scenario's own plan.
        way: "keep" the centres, "add" the fewest that the limits call for, or choose "afresh".
        control: Follows and stops the work.
        reading: The options of docs/input.md, which overrule last round's.

    Raises:
        InputError: If a file cannot be used, or shares no place, or a place is in doubt.

    >>> first = load("data/examples/made-up-villages.csv").with_settings(aim="sized", max_centres=2)
    >>> second = update(first, "data/examples/made-up-next-round.csv", way="keep")
    >>> plan_for_budget(second).open == plan_for_budget(first).open
    True
    """
    control, routes = control or Control(), scenario.area.routes
    rules = RoutingOptions() if routes is None else routes.options
    wanted = WalksWanted(roads=roads, barriers=barriers, options=rules, closures=closures)
    of_walks: list[str] = []

    def along_roads(new: Scenario) -> Scenario:
        along, of_closures = with_walks(new, routes, wanted, control.stage(0, 0.5))
        if along is not new:
            of_walks.extend([*of_closures, *trust_warnings(along)])
        return along

    if barriers is not None and roads is None:
        raise InputError(_("Rivers count once there are roads, whose bridges cross them."))
    files = Files.of(villages, reading | {"sites": sites, "distances": distances})
    decisions = Decisions(
        same=same or {}, same_sites=same_sites or {}, doubtful=doubtful, last_plan=last_plan
    )
    new, _account, notes = next_round(
        scenario, files, decisions, along_roads, control.stage(0.5, 1)
    )
    for note in *notes, *of_walks:
        warnings.warn(note, stacklevel=2)
    return new.with_way(way)


def compare_ways(scenario: Scenario, *, control: Control | None = None) -> list[WayOutcome]:
    """Return what it means to keep last round's centres, to add to them, and to choose afresh.

    Args:
        scenario: From `update`, with this round's stock or budget.
        control: Follows and stops the work.

    Raises:
        InputError: If there is no earlier round, or it had no plan.

    >>> first = load("data/examples/made-up-villages.csv").with_settings(aim="sized", max_centres=2)
    >>> kept, added, afresh = compare_ways(update(first, "data/examples/made-up-next-round.csv"))
    >>> kept.opened, kept.closed
    ((), ())
    """
    if aim_of(scenario).has_front:
        _require_amount(scenario)
    return three_ways(scenario, control or Control())


def solve(scenario: Scenario, *, control: Control | None = None) -> Front:
    """Return the front of cost against uncovered need, with the sites' given capacities.

    Args:
        scenario: The area, assumptions and limits. Its budget and aim play no part.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If the limits allow no plan.
        InputError: If they clash, or a site has no capacity.

    >>> solve(load("mbayene"))
    <Front of 69 plans, proven>
    """
    front = whole_front(scenario, control or Control())
    return front.leaving_at_most(scenario.limits.max_uncovered)


def plan_for_budget(scenario: Scenario, *, control: Control | None = None) -> Plan:
    """Return the plan for the scenario's budget and aim.

    Args:
        scenario: With the aim "sized" it needs no budget, and then sends all that is needed.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If no plan fits. The message says what would.
        InputError: If there is no budget, or limits clash.

    >>> koul = load("koul").with_settings(budget=500_000)
    >>> len(plan_for_budget(koul).open)
    9
    >>> len(plan_for_budget(koul.with_settings(aim="balanced")).open)
    11
    >>> sum(plan_for_budget(koul.with_settings(aim="sized", max_centres=9)).stocks)
    25000.0
    """
    if aim_of(scenario).has_front:
        _require_amount(scenario)
    return plan_for_aim(scenario, None, control or Control())


def _require_amount(scenario: Scenario) -> None:
    if not scenario.has_amount:
        raise InputError(_("This needs a budget or a stock on hand. Set one and try again."))


def walk_curve(scenario: Scenario, *, control: Control | None = None) -> WalkCurve:
    """Return the mean and the longest walk, in km, of the best sites for each number of centres.

    Args:
        scenario: The area and the limits on sites and walks. `max_centres` plays no part.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If no sites keep to `max_walk_km`.

    >>> curve = walk_curve(load("koul"))
    >>> int(curve.centres[8]), round(float(curve.mean_walk_km[8]), 1)
    (9, 1.9)
    """
    return questions.walk_curve(scenario).answer(control or Control())


def compare(scenario: Scenario, *, control: Control | None = None) -> Comparison:
    """Score each behaviour's plan from the front, and the cautious plan, under both behaviours.

    Args:
        scenario: The area, limits and budget. Its aim plays no part.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If no plan fits.
        InputError: If there is no budget, or limits clash.

    >>> compare(load("mbayene").with_settings(budget=52_000)).nearest_plan.uncovered_if_equilibrium
    544.0
    """
    _require_amount(scenario)
    control = control or Control()
    fronts = _both_fronts(scenario, control.stage(0, 0.8))
    return questions.compared_plans(scenario, *fronts).answer(control.stage(0.8, 1))


def gain_curve(scenario: Scenario, *, control: Control | None = None) -> GainCurve:
    """Return the units of need that planning for the equilibrium gains, budget by budget.

    Args:
        scenario: The area, assumptions and limits.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If the limits allow no plan.
        InputError: If they clash.

    >>> float(gain_curve(load("mbayene")).gain.max())
    414.0
    """
    control = control or Control()
    fronts = _both_fronts(scenario, control.stage(0, 0.8))
    return questions.gain_curve(scenario, *fronts).answer(control.stage(0.8, 1))


def _both_fronts(scenario: Scenario, control: Control) -> tuple[Front, Front]:
    if_equilibrium, if_nearest = under_both(scenario)
    return (
        whole_front(if_equilibrium, control.stage(0, 0.5)),
        whole_front(if_nearest, control.stage(0.5, 1)),
    )


def alternatives(
    scenario: Scenario, *, tolerance: float = USUAL_TOLERANCE, control: Control | None = None
) -> Alternatives:
    """Find plans that meet nearly as much need as the front's, and are simpler or fairer.

    Args:
        scenario: The area, limits and budget. Its aim plays no part.
        tolerance: The share of the whole need that may be given up, from 0 to 1.
        control: Follows and stops the work.

    Raises:
        NoPlanError: If no plan fits.
        InputError: If there is no budget, or the tolerance is out of range.

    >>> alternatives(load("mbayene").with_settings(budget=52_000), tolerance=0).fewest_centres
    ('2', '3', '8')
    """
    control = control or Control()
    best = plan_for_budget(
        scenario.with_way("afresh").with_settings(**MOST_NEED_MET.chosen_by),
        control=control.stage(0, 0.5),
    )
    return find_alternatives(scenario, best, tolerance, control.stage(0.5, 1))


def sensitivity(
    scenario: Scenario,
    experiment: str,
    *,
    values: Sequence[float] | None = None,
    control: Control | None = None,
) -> Sensitivity:
    """Find the front, and the plan for the budget and aim, for each value of one assumption.

    Args:
        scenario: Without a budget there are only fronts. With the aim "sized", only plans.
        experiment: "travel_weight", "shortage_price", "capacity_factor" or "need".
        values: The thesis's by default. Those of "need" multiply the scenario's need.
        control: Follows and stops the work.

    Raises:
        InputError: If the experiment is unknown, or a value is not above 0.

    >>> result = sensitivity(load("mbayene").with_settings(budget=52_000), "need", values=[1])
    >>> result.always_open
    ('2', '3', '8')
    """
    check_choice(experiment, _("The experiment"), tuple(THESIS_VALUES))
    tried, control = (
        THESIS_VALUES[experiment] if values is None else tuple(values),
        control or Control(),
    )
    fronts = varied_fronts(scenario, experiment, tried, control.stage(0, 0.8))
    with_plans = scenario.has_amount or not aim_of(scenario).has_front
    result = varied_plans(scenario, experiment, tried, fronts, control.stage(0.8, 1), with_plans)
    if caution := past_routed_range(result):
        warnings.warn(caution, stacklevel=2)
    return result


def stress(
    scenario: Scenario,
    open: Iterable[str],
    *,
    error: float = USUAL_ERROR,
    draws: int = USUAL_DRAWS,
    seed: int = 0,
    control: Control | None = None,
    stocks: Sequence[float] | None = None,
    register: Iterable[Registration] | None = None,
    drift: str = "even",
) -> Stress:
    """Return the units left uncovered with each centre lost, and with the people miscounted.

    Args:
        scenario: The area and the assumptions.
        open: The ids of the centres, which keep their capacities or stocks throughout.
        error: The share by which each population may be off, from 0 to 1.
        draws: How many times to draw the populations.
        seed: Makes the draws repeat.
        control: Follows and stops the work.
        stocks: The units at each centre, as for `evaluate`.
        register: Who goes to which centre, as for `evaluate`.
        drift: "even" draws each population within `error`. "displacement" draws the changes that
            were measured at displacement sites over six months, and ignores `error`.

    Raises:
        InputError: If an id is unknown, or a figure is out of range.

    >>> stress(load("mbayene"), ["1", "2", "3", "4", "8"], draws=0).harmful
    ('4',)
    """
    planned = evaluate(scenario, open, stocks=stocks, register=register)
    return stress_plan(planned, scenario.solving, error, draws, seed, control or Control(), drift)


def export(
    scenario: Scenario,
    path: FilePath,
    *,
    open: Iterable[str] | None = None,
    table: str = "villages",
    language: str = "en",
    control: Control | None = None,
    stocks: Sequence[float] | None = None,
    centre_pages: bool = False,
    register: Iterable[Registration] | None = None,
) -> None:
    """Write the plan for the budget and aim, or the scenario itself.

    Args:
        scenario: The area with its settings.
        path: Its extension chooses the format: .html, .xlsx, .csv, .geojson, .gpkg, .kml, or
            .json for the scenario.
        open: The ids of the centres of your own plan, to write that instead.
        table: Which table a .csv file holds.
        language: "en" or "fr".
        control: Follows and stops the work.
        stocks: The units at each centre in `open`, as for `evaluate`.
        centre_pages: Whether the briefing ends with a page for each centre.
        register: Who goes to which centre in `open`, as for `evaluate`.

    Raises:
        NoPlanError: If no plan fits. Nothing is written then.
        InputError: If the format does not suit the area, or the path is an input or unwritable.

    >>> export(load("koul").with_settings(budget=500_000), folder / "koul.csv", table="centres")
    >>> len((folder / "koul.csv").read_bytes().splitlines())
    10
    """
    check_choice(language, _("The language"), tuple(LANGUAGES))
    target, control = Path(path), control or Control()
    extension = exports.checked_extension(target, scenario, table)
    with speaking(language):
        if extension == exports.SCENARIO:
            content = exports.scenario_bytes(scenario)
        else:
            if open is None and aim_of(scenario).has_front:
                _require_amount(scenario)
            picked = None if open is None else picked_plan(open, stocks, register)
            outcome, front = shown_outcome(scenario, picked, control.stage(0, 0.7))
            report = exports.Report(outcome, front, centre_pages=centre_pages)
            content = export_bytes(report, extension, table, control.stage(0.7, 1))
    write_atomically(target, content)
