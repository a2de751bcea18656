"""Several plans in columns, with what changes between them."""

from reliefplan.analysis.differences import difference
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, number
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, key_figures, words


def side_by_side(outcomes: list[tuple[str, Outcome]]) -> Table:
    """Tabulate plans in columns. Differences are against the first."""
    first = outcomes[0][1]
    scenario, area = first.scenario, first.scenario.area
    columns = []
    for _name, outcome in outcomes:
        figures = key_figures.all_figures(outcome)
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
                _("Uncovered need"): amounts.supply(outcome.plan.uncovered, scenario),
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
