"""Tables of the planner's own list: its districts, and the rows that were left out."""

from collections.abc import Iterable
from itertools import compress

import numpy as np

from reliefplan.analysis.closure_effects import cut_off
from reliefplan.analysis.measures import Outcome, walks_of_everyone
from reliefplan.language import _
from reliefplan.model import Area
from reliefplan.model.area import DistrictColumn, LeftOutRow
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import words

_MOST_DISTRICTS = 60


def left_out_table(left_out: Iterable[LeftOutRow]) -> Table:
    columns = [
        Column(_("File")),
        Column(_("Row"), "figure"),
        Column(_("Place")),
        Column(_("People"), "count"),
        Column(_("Cause")),
    ]
    rows = [(row.file, str(row.row or ""), row.place, row.people, row.cause) for row in left_out]
    return Table(columns, rows)


def district_levels(area: Area) -> list[DistrictColumn]:
    """Return the levels to tabulate by: down to the narrowest that has a few districts."""
    levels: list[DistrictColumn] = []
    for level in area.districts:
        if len(set(level.values)) > 1:
            count = len(set(zip(*(each.values for each in (*levels, level)), strict=True)))
            if levels and (count > _MOST_DISTRICTS or count == len(area.villages)):
                break
            levels.append(level)
    return levels


def districts_table(outcome: Outcome) -> Table:
    """Tabulate how each district's people fare, wherever they go."""
    area, flows, measures = outcome.scenario.area, outcome.flows, outcome.measures
    levels, people = district_levels(area), flows.problem.people
    names = list(zip(*(level.values for level in levels), strict=True))
    districts = {name: index for index, name in enumerate(sorted(set(names)))}
    of_village = np.array([districts[name] for name in names], np.int64)
    columns = [
        *(Column(level.heading) for level in levels),
        Column(_("Villages"), "count"),
        Column(_("People"), "count"),
        Column(_("Need met"), "share", hidden_if="constant" if measures.is_even else "empty"),
        Column(
            _("Worst-served village"),
            "share",
            hidden_if="constant" if measures.is_even else "repeated",
        ),
        Column(_("Get nothing"), "count", hidden_if="empty" if flows.at_home.any() else "constant"),
        Column(words.with_unit(_("Mean walk"), "km"), "km"),
        Column(
            _("Walk over {distance}", distance=words.km(measures.far_km)),
            "count",
            hidden_if="empty" if measures.everyone.people_far else "constant",
        ),
    ]
    rows = []
    for name, index in districts.items():
        inside, leaving = of_village == index, of_village[flows.village] == index
        walkers, shares = flows.people[leaving], flows.share[flows.site[leaving]]
        walks = walks_of_everyone(flows, measures.far_km, inside)
        total = people[inside].sum()
        rows.append(
            (
                *name,
                int(inside.sum()),
                total,
                walkers @ shares / total if total else None,
                np.nanmin(measures.village_share[inside]) if total else None,
                flows.at_home[inside].sum(),
                walks.mean_km if total > walks.people_with_no_route else None,
                walks.people_far,
            )
        )
    return Table(columns, rows)


def cut_off_table(area: Area) -> Table:
    """Tabulate the villages that closures cut off, the largest first."""
    columns = [
        Column(_("Id")),
        Column(_("Village")),
        Column(_("People"), "count"),
        Column(_("Cause")),
    ]
    causes = _("Every way out is closed or too long"), _("It lies in a closed area")
    rows = [
        (village.id, village.name, village.population, cause)
        for which, cause in zip(cut_off(area), causes, strict=True)
        for village in compress(area.villages, which)
    ]
    return Table(columns, sorted(rows, key=lambda row: -row[2]))
