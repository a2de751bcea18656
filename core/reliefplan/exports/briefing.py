"""The briefing: one HTML file, with no script and no outside resource, for two A4 pages."""

import math
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from reliefplan.exports.report import Report
from reliefplan.language import _, current_language
from reliefplan.presentation.charts.printed_front import front_svg
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.map_content import map_content_of
from reliefplan.presentation.maps.place_positions import positions_on_map
from reliefplan.presentation.maps.printed_map import map_svg
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.tables.settings_table import settings_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import fairness_text, sentences, words
from reliefplan.presentation.text.caveats import caveats

_WORST_SERVED = 5
_MOST_IN_ONE_COLUMN = 20


def briefing(report: Report) -> bytes:
    outcome, scenario, front = report.outcome, report.outcome.scenario, report.front
    content = map_content_of(scenario, outcome.flows, outcome.measures)
    source = (files("reliefplan.exports") / "briefing.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    page = template.render(
        language=current_language(),
        title=_("Distribution plan for {area}", area=scenario.area.name),
        recommendation=sentences.recommendation(outcome),
        proof=report.proof,
        figures=sentences.key_figures(outcome),
        map=map_svg(content, positions_on_map(scenario.area), report.context),
        legend=legend.legend_html([e for e in content.legend if e[0] not in ("must", "excluded")]),
        front=front and front_svg(outcome, front),
        front_summary=front and sentences.front_summary(scenario, front),
        stock=[table.html() for table in _stock_tables(report)],
        fairness=fairness_text.finding(outcome),
        fairness_figures=sentences.fairness_figures(outcome),
        worst_served=plan_tables.worst_served_table(outcome, _WORST_SERVED).html(),
        settings=settings_table(scenario, as_text=True).rows,
        caveats=" ".join(caveats(scenario.area)),
        headings={
            "front": _("What other budgets would achieve"),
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


def _stock_tables(report: Report) -> list[Table]:
    """Return the centres' table, or for many centres a brief one in two halves."""
    full = plan_tables.centres_table(report.outcome)
    if len(full.rows) <= _MOST_IN_ONE_COLUMN:
        return [full]
    labels = report.outcome.scenario.labels
    kept = 4 if labels.kg_per_unit else 3  # id, name, stock and its weight
    columns = [*full.columns[:2], Column(words.unit(labels), "amount"), Column("kg", "amount")]
    rows, half = [row[:kept] for row in full.rows], math.ceil(len(full.rows) / 2)
    return [Table(columns[:kept], part) for part in (rows[:half], rows[half:])]
