"""The briefing: one HTML file, with no script and no outside resource, to print on A4."""

import math
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from reliefplan.aims.settings_in_use import unstated_settings
from reliefplan.exports.report import Report
from reliefplan.language import _, current_language
from reliefplan.presentation.charts.printed_charts import front_svg, walk_curve_svg
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import map_content_of
from reliefplan.presentation.maps.place_positions import positions_on_map
from reliefplan.presentation.maps.printed_map import is_crowded, map_svg
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.tables.distribution_tables import arrivals_table
from reliefplan.presentation.tables.settings_table import settings_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, fairness_text, key_figures, sentences, words
from reliefplan.presentation.text.caveats import cautions, caveats
from reliefplan.presentation.text.key_figures import centre_figures

_WORST_SERVED = 5
_MOST_IN_ONE_COLUMN = 20


def briefing(report: Report) -> bytes:
    outcome, scenario = report.outcome, report.outcome.scenario
    content = map_content_of(scenario, outcome.flows, outcome.measures)
    places = positions_on_map(scenario.area).with_centres_of(outcome.flows)
    symbols = content.legend_from_afar if is_crowded(content, places) else content.legend
    source = (files("reliefplan.exports") / "briefing.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    stock = key_figures.stock_figure(scenario, float(outcome.flows.stock.sum()))
    page = template.render(
        language=current_language(),
        title=_("Distribution plan for {area}", area=scenario.area.name),
        recommendation=sentences.recommendation(outcome),
        proof=report.proof,
        figures=[*key_figures.key_figures(outcome), stock],
        map=map_svg(content, places, scenario.area.routes),
        legend=legend.legend_html([e for e in symbols if e[0] not in ("must", "excluded")]),
        advice=report.advice,
        cautions=cautions(scenario.area),
        trade_off=_trade_off(report),
        area_tables=_area_tables(report),
        centre_pages=_centre_pages(report) if report.centre_pages else [],
        stock=[table.html() for table in _stock_tables(report)],
        fairness=fairness_text.finding(outcome),
        further_figures=[each for each in key_figures.further_figures(outcome) if each != stock],
        worst_served=plan_tables.worst_served_table(outcome, _WORST_SERVED).html(),
        settings=settings_table(scenario, unstated_settings(scenario), as_text=True).rows,
        caveats=" ".join(note for note in caveats(scenario.area) if note not in report.advice),
        headings={
            "arrivals": _("Who to expect"),
            "estimate": _("These are a model's estimates of who will come, not a register."),
            "stock": _("Stock to send"),
            "worst": _("Worst-served villages"),
            "assumptions": _("Assumptions and limits"),
        },
        left_out=_(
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
        return _("What other budgets would achieve"), front_svg(outcome, report.front), caption
    return None


def _area_tables(report: Report) -> list[tuple[str, str]]:
    titles = report.titles
    return [
        (titles[name], report.table(name).html())
        for name in ("no-centre", "districts", "left-out")
        if name in titles
    ]


def _centre_pages(report: Report) -> list[dict[str, object]]:
    """Return a page for each centre, for those who run it."""
    outcome, scenario, flows = report.outcome, report.outcome.scenario, report.outcome.flows
    rations = report.table("rations") if "rations" in report.titles else None
    pages: list[dict[str, object]] = []
    for row, site in enumerate(flows.open_sites):
        place, commodities = scenario.area.sites[site], None
        if rations is not None:
            commodities = Table(rations.columns[2:], [rations.rows[row][2:]]).html()
        where = "" if place.latitude is None else f" · {place.latitude:.5f}, {place.longitude:.5f}"
        pages.append(
            {
                "title": _("Centre at {site}", site=words.site_names(scenario.area)[site]),
                "where": f"{scenario.area.name} · {place.id}{where}",
                "figures": centre_figures(outcome, site),
                "commodities": commodities,
                "arrivals": arrivals_table(outcome, site).html(),
            }
        )
    return pages


def _stock_tables(report: Report) -> list[Table]:
    """Return the centres' table, or for many centres a brief one in two halves."""
    full = plan_tables.centres_table(report.outcome)
    width = len(full.columns) - len(report.outcome.scenario.area.districts)
    full = Table(full.columns[:width], [row[:width] for row in full.rows])
    if len(full.rows) <= _MOST_IN_ONE_COLUMN:
        return [full]
    scenario = report.outcome.scenario
    kept = 4 if report.outcome.scenario.kg_per_unit else 3  # id, name, stock and its weight
    columns = [*full.columns[:2], Column(amounts.unit(scenario), "amount"), Column("kg", "amount")]
    rows, half = [row[:kept] for row in full.rows], math.ceil(len(full.rows) / 2)
    return [Table(columns[:kept], part) for part in (rows[:half], rows[half:])]
