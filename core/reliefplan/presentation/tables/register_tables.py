"""Tables of a registered plan: who has no centre, and what happens if the register is ignored."""

from collections.abc import Iterable

from reliefplan.analysis.register_check import RegisterCheck
from reliefplan.language import _
from reliefplan.model import Flows, Scenario
from reliefplan.optimise.sizing import WithoutCentre
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import register_text, words


def unserved_table(scenario: Scenario, unserved: Iterable[WithoutCentre]) -> Table:
    columns = [
        Column(_("Id")),
        Column(_("Village")),
        Column(_("People with no centre"), "count"),
        Column(_("Cause")),
        Column(_("What would serve them")),
    ]
    area = scenario.area
    rows = [
        (
            each.village,
            area.villages[area.village_index[each.village]].name,
            each.people,
            register_text.cause(each),
            register_text.cure(scenario, each),
        )
        for each in unserved
    ]
    return Table(columns, rows)


def crowds_table(planned: Flows, check: RegisterCheck) -> Table:
    """Tabulate the people at each centre, with and without the register."""
    columns = [
        Column(_("Centre")),
        Column(_("Registered"), "count"),
        Column(_("Would come"), "count"),
        Column(_("Runs out")),
    ]
    names, short = words.site_names(planned.problem.area), check.running_out.tolist()
    order = [*short, *(site for site in planned.open_sites if site not in short)]
    rows = [
        (names[j], planned.arrivals[j], check.free.arrivals[j], _("yes") if j in short else None)
        for j in order
    ]
    return Table(columns, rows).without(() if short else [_("Runs out")])


def absent_table(planned: Flows, check: RegisterCheck) -> Table:
    """Tabulate the villages whose people may not come, the most people first."""
    columns = [
        Column(_("Village")),
        Column(_("May not come"), "count"),
        Column(words.with_unit(_("Walk to the nearest centre"), "km"), "km"),
    ]
    names, absent = words.village_names(planned.problem.area), check.free.at_home - planned.at_home
    order = (-absent).argsort(kind="stable")
    return Table(
        columns, [(names[k], absent[k], planned.nearest_km[k]) for k in order if absent[k] >= 0.5]
    )
