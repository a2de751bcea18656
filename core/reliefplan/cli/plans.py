"""The commands that find, score, compare and export plans."""

from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from reliefplan import api, exports
from reliefplan.aims import aim_of, judgement
from reliefplan.aims.closures_open import flows_without_closures
from reliefplan.aims.definition import waiting
from reliefplan.aims.offers import offer_for
from reliefplan.aims.plans import picked_plan, shown_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.thinning import sample
from reliefplan.cli import options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.cli.progress import progress_bar
from reliefplan.exports.results_json import front_json, people_json, plan_json
from reliefplan.language import LANGUAGES, number
from reliefplan.model import Front, PinnedPlan, ReliefplanError
from reliefplan.presentation.tables import comparison_tables, plan_tables
from reliefplan.presentation.text import comparison_text, key_figures, sentences
from reliefplan.presentation.text.caveats import caveats
from reliefplan.presentation.text.closure_text import change_sentences
from reliefplan.presentation.text.scarcity import meaning_of_stock

_MOST_ROWS = 80
_OR_OPEN = ", or a plan's sites with --open"


@click.command()
@click.argument("area")
@options.json_option
@options.scenario_options
def front(area: str, as_json: bool, **settings: Any) -> None:
    """List the plans that no other beats in both cost and uncovered need."""
    scenario = options.scenario_from(area, **settings)
    options.warn_of_unused_aim(scenario)
    with progress_bar("Solving") as control:
        found = api.solve(scenario, control=control)
    if as_json:
        if found.thinned:
            warn(sentences.front_summary(scenario, found))
        print_json(front_json(found) | people_json(scenario.area))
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
@options.way_option
@options.json_option
@options.scenario_options
def plan(area: str, picked: tuple[str, ...] | None, as_json: bool, **settings: Any) -> None:
    """Show the plan for a budget and an aim, or score the sites given with --open."""
    scenario = options.scenario_from(area, **settings)
    if picked is None and aim_of(scenario).has_front:
        options.require_budget(scenario, _OR_OPEN)
    with progress_bar("Solving") as control:
        own = None if picked is None else picked_plan(picked)
        outcome, found = shown_outcome(scenario, own, control)
        notes = judgement.warnings(outcome, waiting(control), with_routes=False)
    for note in *outcome.breaches, *notes:
        warn(note)
    if as_json:
        print_json(plan_json(outcome))
        return
    _print_plan(outcome, found)
    if not control.stopped:
        _print_effect_of_closures(outcome, own)
    if not control.stopped:  # last, so that the plan itself never waits for it
        with progress_bar("Looking for a kinder plan") as control:
            offer = offer_for(outcome, waiting(control))
        if offer is not None:
            how = f" See it with {options.as_options(offer.settings)}" if offer.settings else ""
            if offer.settings.get("max_walk_km", 0) is None and scenario.limits.max_walk_km:
                how += " and no --max-walk-km"
            how += "." if how else ""
            say(f"\n{offer.text}{how}")


def _print_effect_of_closures(outcome: Outcome, picked: PinnedPlan | None) -> None:
    routes = outcome.scenario.area.routes
    if routes is None or routes.map is None or not routes.closures.closed:
        return
    with suppress(ReliefplanError), progress_bar("Comparing with no closures") as control:
        before = flows_without_closures(outcome.scenario, picked, control)
        say("\nWhat the closures change:\n" + "\n".join(change_sentences(before, outcome)))


def _print_plan(outcome: Outcome, found: Front | None) -> None:
    claim = judgement.claim_of(outcome.scenario, outcome.plan, found)
    stock = meaning_of_stock(outcome).text
    said = sentences.recommendation(outcome), claim.explanation, stock
    say("\n".join(filter(None, (*said, judgement.remark(outcome)))) + "\n")
    for label, value, note in key_figures.key_figures(outcome) + key_figures.further_figures(
        outcome
    ):
        say(f"{label}: {value} ({note})" if note else f"{label}: {value}")
    report = exports.Report(outcome, found)
    for name in "no-centre", "cut-off", "centres", "rations", "calendar", "districts", "villages":
        if name in report.titles:
            table, notes = report.to_read(name)
            say(f"\n{report.titles[name]}")
            print_table(table)
            if notes:
                say(" ".join(notes))
    say("\n" + " ".join(caveats(outcome.scenario.area)))


@click.command()
@click.argument("area")
@options.budget_option
@options.json_option
@options.scenario_options
def compare(area: str, as_json: bool, **settings: Any) -> None:
    """Score each behaviour's plan, and the cautious plan, under both behaviours."""
    scenario = options.scenario_from(area, **settings)
    options.require_budget(scenario)
    options.warn_of_unused_aim(scenario)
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
@options.way_option
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="A file ending in .html, .xlsx, .csv, .geojson, .gpkg, .kml or .json.",
)
@click.option(
    "--table",
    type=click.Choice(exports.TABLES),
    default="villages",
    help="The table that a .csv file holds [villages].",
)
@click.option("--language", type=click.Choice(list(LANGUAGES)), default="en", help="[en]")
@click.option("--centre-pages", is_flag=True, help="End the briefing with a page for each centre.")
@options.scenario_options
def export(
    area: str,
    picked: tuple[str, ...] | None,
    out: Path,
    table: str,
    language: str,
    centre_pages: bool,
    **settings: Any,
) -> None:
    """Write a briefing, a workbook, a table, a GIS file or the scenario."""
    scenario = options.scenario_from(area, **settings)
    if picked is None and aim_of(scenario).has_front and out.suffix.lower() != exports.SCENARIO:
        options.require_budget(scenario, _OR_OPEN)
    with progress_bar("Solving") as control:
        api.export(
            scenario,
            out,
            open=picked,
            table=table,
            language=language,
            control=control,
            centre_pages=centre_pages,
        )
    say(f"Wrote {out}", err=True)
