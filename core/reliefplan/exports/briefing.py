"""The briefing: one HTML file, with no script and no outside resource, to print on A4."""

import math
from datetime import date
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.exports.centre_pages import centre_pages
from reliefplan.exports.report import Report
from reliefplan.language import _, current_language
from reliefplan.presentation.charts.printed_charts import front_svg, walk_curve_svg
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import map_content_of
from reliefplan.presentation.maps.place_positions import positions_on_map
from reliefplan.presentation.maps.printed_map import Background, is_crowded, map_svg
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.tables.distribution_tables import brief_loading_table
from reliefplan.presentation.tables.table import Table
from reliefplan.presentation.text import (
    amounts,
    dates,
    fairness_text,
    field_text,
    key_figures,
    sentences,
)
from reliefplan.presentation.text.caveats import caveats

_WORST_SERVED = 5
_MOST_IN_ONE_COLUMN = 14
_MOST_BESIDE_THE_MAP = 60
_CHARACTERS_ACROSS = 102
"""What a loading list has room for beside the names of its centres."""
# In the map's pixels: what the first page has for the map and the centres, and what a row takes.
_ROOM, _ROW = 620, 11
_HIGHEST_MAP, _MAP_ON_ITS_OWN = 510, 800


def briefing(report: Report) -> bytes:
    outcome, scenario = report.outcome, report.outcome.scenario
    content = map_content_of(scenario, outcome.flows, outcome.measures)
    places = positions_on_map(scenario.area).with_centres_of(outcome.flows)
    centres = _centre_tables(outcome)
    behind = Background(scenario.area, places)
    is_map_first = len(outcome.plan.open) <= _MOST_BESIDE_THE_MAP
    height = min(_ROOM - _ROW * len(centres[0].rows), _HIGHEST_MAP)
    height = height if is_map_first else _MAP_ON_ITS_OWN
    symbols = content.legend_from_afar if is_crowded(content, places, height) else content.legend
    source = (files("reliefplan.exports") / "briefing.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    figures = key_figures.key_figures(outcome)
    if (stock := key_figures.stock_figure(outcome))[0] not in (each[0] for each in figures):
        figures.append(stock)
    further = [each for each in key_figures.further_figures(outcome) if each != stock]
    # Where all get the same, a list of the worst served would name villages at random.
    worst_served = plan_tables.worst_served_table(outcome, _WORST_SERVED)
    page = template.render(
        language=current_language(),
        title=_("Distribution plan for {area}", area=scenario.area.name),
        made=_("Made on {date}", date=dates.in_full(date.today())),
        recommendation=sentences.recommendation(outcome),
        claim=report.claim,
        advice=report.advice,
        changes=report.changes,
        figures=figures,
        centres=[table.html() for table in centres],
        days=" ".join(field_text.calendar_notes(outcome)),
        is_map_first=is_map_first,
        map=map_svg(content, places, behind, height),
        legend=legend.legend_html([e for e in symbols if e[0] not in ("must", "excluded")]),
        field_tables=_field_tables(report),
        trade_off=_trade_off(report),
        fairness="" if outcome.measures.is_even else fairness_text.finding(outcome),
        further_figures=further,
        worst_served=worst_served.html(),
        settings=report.assumptions(as_text=True).rows,
        caveats=" ".join(note for note in caveats(scenario.area) if note not in report.advice),
        area_tables=_area_tables(report),
        centre_pages=centre_pages(outcome, behind) if report.centre_pages else [],
        headings={
            "changes": _("Since the last round"),
            "fairness": _("Worst-served villages"),
            "assumptions": _("Assumptions and limits"),
        },
        to_sign=[_("Team leader"), _("Date"), _("Signature")],
        disclaimer=_(
            "These figures are a model's estimates. It leaves out supply transport, queues and "
            "security. Made with Reliefplan, after N. Džubur (2013)."
        ),
    )
    return page.encode("utf-8")


def _trade_off(report: Report) -> tuple[str, str, str] | None:
    """Return the heading, the chart and the caption of what else could have been chosen."""
    outcome = report.outcome
    if report.curve is not None:
        caption = _("The mean and the longest walk, with the best sites found for each number.")
        heading = _("What other numbers of centres would achieve")
        return heading, walk_curve_svg(outcome, report.curve), caption
    if report.front is not None:
        caption = sentences.front_summary(outcome.scenario, report.front)
        heading = _("What other budgets would achieve")
        if amounts.trades_stock(outcome.scenario):
            heading = _("What other stocks would achieve")
        return heading, front_svg(outcome, report.front), caption
    return None


def _area_tables(report: Report) -> list[tuple[str, str]]:
    titles = report.titles
    return [
        (titles[name], report.table(name).html())
        for name in ("no-centre", "cut-off", "districts", "left-out")
        if name in titles
    ]


def _field_tables(report: Report) -> list[tuple[str, str, list[str], str]]:
    """Return the loading list, and the calendar unless each centre's page has its own."""
    sections, titles = [], report.titles
    for name in ["rations"] if report.centre_pages else ["rations", "calendar"]:
        if name in titles:
            table, notes = report.to_read(name)
            style, parts = "wide", _narrow_parts(table)
            loading = loading_of(report.outcome)
            if name == "rations" and not loading.is_food and len(table.rows) > _MOST_IN_ONE_COLUMN:
                if loading.kg is None:  # the first page has all that there is to say
                    continue
                style, parts = "side-by-side", _in_thirds(brief_loading_table(report.outcome))
            said = " ".join(notes) * (name == "rations")
            sections.append((titles[name], style, [part.html() for part in parts], said))
    return sections


def _narrow_parts(table: Table) -> list[Table]:
    """Cut a table that is too wide for the page, and repeat its first column in each part."""
    shown, parts, used = table.for_reading(), [[0]], 0
    for at, column in list(enumerate(shown.columns))[1:]:
        may_wrap = [column.heading, *(shown.total or [])[at : at + 1]]
        cells = [row[at] for row in shown.rows]
        unbroken = " ".join(may_wrap + cells * (column.kind == "text")).split(" ")
        width = 1 + max(map(len, unbroken + cells * (column.kind != "text")))
        if used and used + width > _CHARACTERS_ACROSS:
            parts, used = [*parts, [0]], 0
        parts[-1].append(at)
        used += width
    return [shown.only(part) for part in parts]


def _centre_tables(outcome: Outcome) -> list[Table]:
    """Return the centres' table, or for many centres a brief one in three parts."""
    if len(outcome.plan.open) <= _MOST_IN_ONE_COLUMN:
        return [plan_tables.centres_table(outcome, detail="figures")]
    return _in_thirds(plan_tables.centres_table(outcome, detail="stock"))


def _in_thirds(table: Table) -> list[Table]:
    rows, size = table.rows, math.ceil((len(table.rows) + 1) / 3)
    return [
        Table(table.columns, rows[:size]),
        Table(table.columns, rows[size : 2 * size]),
        Table(table.columns, rows[2 * size :], table.total),
    ]
