"""The command that carries a scenario into the next round."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from reliefplan import api, exports
from reliefplan.aims import aim_of
from reliefplan.aims.next_round import DOUBTFUL, Decisions, Files, next_round
from reliefplan.aims.plans import plan_for_aim
from reliefplan.aims.ways import three_ways
from reliefplan.analysis.round_changes import earlier_round_of, list_changes
from reliefplan.analysis.way_outcomes import WayOutcome
from reliefplan.cli import options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.cli.progress import progress_bar
from reliefplan.cli.routing_options import apply_routing
from reliefplan.language import number
from reliefplan.model import PinnedPlan, Scenario
from reliefplan.model.earlier_round import WAYS
from reliefplan.presentation.tables.round_tables import changes_table, ways_table
from reliefplan.presentation.text import round_text
from reliefplan.storage.scenario_source import open_scenario

_MOST_ROWS = 40


def _pairs(_context: click.Context, _option: click.Parameter, pairs: tuple[str, ...]) -> Any:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter("write OLD=NEW with the two ids, as in 12=14.")
    return {old: new or None for old, _equals, new in (pair.partition("=") for pair in pairs)}


_SAME: dict[str, Any] = {"multiple": True, "metavar": "OLD=NEW", "callback": _pairs}


@click.command()
@click.argument("scenario")
@click.argument("villages", metavar="LIST", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The new scenario file, ending in .json.",
)
@click.option("--same", **_SAME, help="A village's last id and its new one. OLD= says it is gone.")
@click.option("--same-site", "same_sites", **_SAME, help="The same for a site of --sites.")
@click.option(
    "--doubtful",
    type=click.Choice(DOUBTFUL),
    default="ask",
    help="Take the other places in doubt for the same or for different ones [ask].",
)
@click.option("--last-plan", metavar="NAME", help="The pinned plan that was carried out.")
@options.way_option
@click.option("--pin", metavar="NAME", help="Pin the new round's plan under this name.")
@options.budget_option
@options.json_option
@options.scenario_options
def update(
    scenario: str,
    villages: Path,
    out: Path,
    same: dict[str, str | None],
    same_sites: dict[str, str | None],
    doubtful: str,
    last_plan: str | None,
    way: str | None,
    pin: str | None,
    as_json: bool,
    inputs: dict[str, Any],
    routing: dict[str, Any],
    **settings: Any,
) -> None:
    """Give SCENARIO next round's LIST, and compare keeping its centres with choosing afresh.

    Reading options apply to LIST, and settings to the new round.
    """
    if out.suffix.lower() != exports.SCENARIO:
        raise click.UsageError("--out must end in .json. To write a plan, export that file.")
    before, _reading = open_scenario(scenario)

    def prepare(new: Scenario) -> Scenario:
        new = new.with_settings(**options.given(settings))
        return apply_routing(new, _as_before(before, routing), before.area.routes)

    decisions = Decisions(same=same, same_sites=same_sites, doubtful=doubtful, last_plan=last_plan)
    with progress_bar("Updating") as control:
        new, account, notes = next_round(
            before, Files.of(villages, inputs), decisions, prepare, control
        )
    for line in account:
        say(line, err=True)
    for note in notes:
        warn(note)
    new, ways = new.with_way(way or "afresh"), []
    with progress_bar("Comparing the ways") as control:
        if earlier_round_of(new).plan_then and (new.has_amount or not aim_of(new).has_front):
            ways = three_ways(new, control)
        if pin is not None:
            plan = plan_for_aim(new, None, control)
            pinned = PinnedPlan(pin, plan.open, plan.stocks, plan.register)
            new = replace(new, pinned=(*(p for p in new.pinned if p.name != pin), pinned))
    api.export(new, out)
    if as_json:
        print_json(asdict(list_changes(new)) | {"ways": [_way_json(each) for each in ways]})
    else:
        _print_round(new, ways)
    say(f"Wrote {out}", err=True)


def _as_before(before: Scenario, routing: dict[str, Any]) -> dict[str, Any]:
    """Route by last round's rules, unless others are given."""
    if "roads" not in routing or before.area.routes is None:
        return routing
    rules = asdict(before.area.routes.options)
    streams = "block" if rules.pop("seasonal_streams_block") else "cross"
    return rules | {"seasonal_streams": streams} | routing


def _way_json(found: WayOutcome) -> dict[str, Any]:
    if (outcome := found.outcome) is None:
        return {"way": found.way, "refusal": found.refusal}
    return {
        "way": found.way,
        "open": outcome.plan.open,
        "need_met": outcome.measures.need_met,
        "people_with_nothing": outcome.measures.people_with_nothing,
        "people_changing_centre": found.people_changing_centre,
        "mean_walk_km": outcome.measures.everyone.mean_km,
        "longest_walk_km": outcome.measures.everyone.longest_km,
    }


def _print_round(scenario: Scenario, ways: list[WayOutcome]) -> None:
    say(" ".join([round_text.size_sentence(scenario), *round_text.change_sentences(scenario)]))
    if (table := changes_table(scenario)).rows:
        say()
        print_table(table.head(_MOST_ROWS))
    if len(table.rows) > _MOST_ROWS:
        say(f"These are {_MOST_ROWS} of {number(len(table.rows))}. --json gives them all.")
    if not ways:
        return
    say()
    print_table(ways_table(ways, most_named=2))
    say()
    for line in round_text.ways_notes(ways):
        say(line)
    taken = earlier_round_of(scenario).way
    others = " or ".join(f"--way {way}" for way in WAYS if way != taken)
    say(f"The scenario's plan follows “{WAYS[taken]}”. For another, use {others}.")
