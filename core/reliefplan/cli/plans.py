"""The commands that find, score, compare and export plans."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from reliefplan import api, exports
from reliefplan.analysis.evaluation import shown_outcome, standing
from reliefplan.analysis.thinning import sample
from reliefplan.cli import options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.cli.progress import progress_bar
from reliefplan.exports.results_json import front_json, plan_json
from reliefplan.language import LANGUAGES, number
from reliefplan.planning.fronts import front_at_hand, whole_front
from reliefplan.presentation.tables import comparison_tables, plan_tables
from reliefplan.presentation.text import comparison_text, sentences
from reliefplan.presentation.text.caveats import caveats

_MOST_ROWS = 80
_OR_OPEN = ", or a plan's sites with --open"


@click.command()
@click.argument("area")
@options.json_option
@options.scenario_options
def front(area: str, as_json: bool, **settings: Any) -> None:
    """List the plans that no other beats in both cost and uncovered need."""
    scenario = options.scenario_from(area, **settings)
    with progress_bar("Solving") as control:
        found = api.solve(scenario, control=control)
    if as_json:
        if found.thinned:
            warn(sentences.front_summary(scenario, found))
        print_json(front_json(found))
        return
    shown = sample(found, _MOST_ROWS)
    say(sentences.front_summary(scenario, found) + "\n")
    print_table(plan_tables.front_table(scenario, found, shown))
    if len(shown) < len(found):
        say(f"\nThese are {len(shown)} of the {number(len(found))} plans. --json gives them all.")
    say("\n" + " ".join(caveats(scenario.area)))


@click.command()
@click.argument("area")
@options.budget_option
@options.open_option
@options.json_option
@options.scenario_options
def plan(area: str, picked: tuple[str, ...] | None, as_json: bool, **settings: Any) -> None:
    """Show the plan for a budget, or score the sites given with --open."""
    scenario = options.scenario_from(area, **settings)
    if picked is None:
        options.require_budget(scenario, _OR_OPEN)
    with progress_bar("Solving") as control:
        found = whole_front(scenario, control) if picked is None else front_at_hand(scenario)
        outcome = shown_outcome(scenario, picked, found)
    for note in outcome.breaches:
        warn(note)
    if as_json:
        print_json(plan_json(outcome))
        return
    say(sentences.recommendation(outcome))
    if picked is None:
        say(sentences.certainty(scenario, outcome.plan))
    elif found is not None:
        say(sentences.verdict(scenario, standing(found, outcome.plan.cost, outcome.plan.uncovered)))
    say()
    for label, value, note in sentences.key_figures(outcome) + sentences.fairness_figures(outcome):
        say(f"{label}: {value} ({note})")
    for table in plan_tables.centres_table(outcome), plan_tables.villages_table(outcome):
        say()
        print_table(table)
    say("\n" + " ".join(caveats(scenario.area)))


@click.command()
@click.argument("area")
@options.budget_option
@options.json_option
@options.scenario_options
def compare(area: str, as_json: bool, **settings: Any) -> None:
    """Score each behaviour's plan, and the cautious plan, under both behaviours."""
    scenario = options.scenario_from(area, **settings)
    options.require_budget(scenario)
    with progress_bar("Comparing") as control:
        comparison = api.compare(scenario, control=control)
    if as_json:
        print_json(asdict(comparison))
        return
    say(comparison_text.finding(scenario, comparison))
    say(comparison_text.caution(scenario, comparison) + "\n")
    print_table(comparison_tables.comparison_table(scenario, comparison))


@click.command()
@click.argument("area")
@options.budget_option
@options.open_option
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="A file ending in .html, .xlsx, .csv, .geojson, .kml or .json.",
)
@click.option(
    "--table",
    type=click.Choice(exports.TABLES),
    default="villages",
    help="The table that a .csv file holds [villages].",
)
@click.option("--language", type=click.Choice(list(LANGUAGES)), default="en", help="[en]")
@options.scenario_options
def export(
    area: str, picked: tuple[str, ...] | None, out: Path, table: str, language: str, **settings: Any
) -> None:
    """Write a briefing, a workbook, a table, a GIS file or the scenario."""
    scenario = options.scenario_from(area, **settings)
    for source in area, *(settings["inputs"].get(name) for name in ("sites", "distances")):
        if source and Path(source).resolve() == out.resolve() and out.suffix != exports.SCENARIO:
            raise click.UsageError(f"{out} is one of the input files. Give --out another name.")
    if picked is None and exports.checked_extension(out, scenario, table) != exports.SCENARIO:
        options.require_budget(scenario, _OR_OPEN)
    with progress_bar("Solving") as control:
        api.export(scenario, out, open=picked, table=table, language=language, control=control)
    say(f"Wrote {out}", err=True)
