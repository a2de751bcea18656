"""Who is left out, and how several plans differ in that."""

from collections.abc import Mapping

import plotly.graph_objects as go

from reliefplan.analysis.alternatives import Alternatives
from reliefplan.analysis.differences import difference
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, number, percent
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words


def finding(outcome: Outcome) -> str:
    measures = outcome.measures
    if measures.worst_share >= 1:
        return _("Every village gets all that it needs.")
    return _(
        "{village} is served worst, with {share} of its need. Under half a ration: {people}.",
        village=words.village_listing(outcome.scenario.area, measures.worst_served[:1]),
        share=percent(measures.worst_share, 0),
        people=words.people(measures.people_under_half_ration),
    )


def worst_served_chart(outcome: Outcome, count: int) -> go.Figure:
    area, measures = outcome.scenario.area, outcome.measures
    places = [area.village_index[village] for village in measures.worst_served[:count]]
    shares = [(words.village_names(area)[k], float(measures.village_share[k])) for k in places]
    bars = [(name, share, percent(share, 0)) for name, share in shares]
    return chart_parts.bar_chart(_("Need met"), bars).update_xaxes(range=[0, 1.1])


def named_alternatives(found: Alternatives) -> dict[str, tuple[str, ...]]:
    return {
        _("Fewest centres"): found.fewest_centres,
        _("Shortest walks"): found.shortest_walk,
        _("Fairest"): found.best_worst_served,
    }


def alternatives_finding(found: Alternatives, tolerance: float) -> tuple[str, str]:
    count = ngettext(
        "{count} plan was found within {share} of the need from the front's plan.",
        "{count} plans were found within {share} of the need from the front's plan.",
        found.found,
        share=percent(tolerance, 2),
    )
    if found.complete:
        return count, _("There are no others, so each choice below is the best of its kind.")
    return count, _("There may be others, so the choices below are not proven best.")


def trade_off_charts(outcomes: Mapping[str, Outcome]) -> list[go.Figure]:
    centres, walks, shares = [], [], []
    for name, outcome in outcomes.items():
        count, measures = len(outcome.plan.open), outcome.measures
        centres.append((name, count, number(count)))
        walks.append((name, measures.mean_walk_km, words.km(measures.mean_walk_km)))
        shares.append((name, measures.worst_share, percent(measures.worst_share, 0)))
    return [
        chart_parts.bar_chart(_("Centres"), centres),
        chart_parts.bar_chart(_("Mean walk"), walks, chart_parts.ORANGE),
        chart_parts.bar_chart(_("Worst-served village"), shares, chart_parts.GREEN),
    ]


def side_by_side(outcomes: list[tuple[str, Outcome]]) -> Table:
    """Tabulate plans in columns. Differences are against the first."""
    first = outcomes[0][1]
    area, labels = first.scenario.area, first.scenario.labels
    columns = []
    for _name, outcome in outcomes:
        figures = sentences.key_figures(outcome) + sentences.fairness_figures(outcome)
        change = difference(first.flows, outcome.flows)
        changes = {
            _("Centres added"): words.site_listing(area, change.added),
            _("Centres dropped"): words.site_listing(area, change.dropped),
            _("Villages better off"): _counted(outcome, change.better_off),
            _("Villages worse off"): _counted(outcome, change.worse_off),
        }
        columns.append(
            {
                _("Centres"): number(len(outcome.plan.open)),
                _("Uncovered need"): words.supply(outcome.plan.uncovered, labels),
                **{label: value for label, value, _note in figures},
                **{label: None if outcome is first else text for label, text in changes.items()},
            }
        )
    return Table(
        [Column(_("Measure")), *(Column(name) for name, _outcome in outcomes)],
        [[label, *(column[label] for column in columns)] for label in columns[0]],
    )


def _counted(outcome: Outcome, villages: tuple[str, ...]) -> str:
    names = words.village_listing(outcome.scenario.area, villages, most=6)
    return f"{number(len(villages))}: {names}" if villages else names
