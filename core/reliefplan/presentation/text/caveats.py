"""What a reader should know about an area's data."""

from collections.abc import Sequence

from reliefplan.language import _, listing, ngettext, number, percent
from reliefplan.model import Area
from reliefplan.model.area import LeftOutRow
from reliefplan.presentation.text import words
from reliefplan.presentation.text.closure_text import closed_sentences
from reliefplan.presentation.text.route_text import source_sentence
from reliefplan.readers.checks.doubts import doubts
from reliefplan.storage.bundled import CENSUS_PEOPLE, bundled_key


def caveats(area: Area) -> list[str]:
    """Return what a reader should know about an area's data, credit first."""
    notes = [_("Data: {credit}.", credit=area.credit)] if area.credit else []
    notes += cautions(area)
    key = bundled_key(area)
    if key in CENSUS_PEOPLE:
        located = sum(village.population for village in area.villages) / CENSUS_PEOPLE[key]
        notes.append(
            _(
                "Localities with no known position are left out, so this is {share} of the "
                "commune's people. A few were placed by a similar name, and ANSD states no "
                "terms for the positions.",
                share=percent(located, 0),
            )
        )
    if key in ("koul", "koul-all"):
        notes.append(_("Fass, the second largest, is missing. This is not the thesis's Koul."))
    if key == "koul":
        notes.append(_("The 15 largest villages are the candidate sites."))
    if key == "mbayene":
        notes.append(_("The thesis gives populations and distances, but no names or positions."))
    if area.routes is None:
        notes.append(source_sentence(area))
    return notes


def cautions(area: Area) -> list[str]:
    """Return what must go with even a single table of results."""
    notes = about_the_list(area)
    return (
        notes if area.routes is None else [*notes, source_sentence(area), *closed_sentences(area)]
    )


def about_the_list(area: Area) -> list[str]:
    """Say which of an area's people are estimated, left out or in doubt."""
    return [*people_notes(area), *filter(None, [left_out(area)]), *doubts(area)]


def people_notes(area: Area) -> list[str]:
    """Say if the people are estimates, and if they are only those in need."""
    notes = []
    if estimate := area.estimate:
        if estimate.method == "spread":
            message = _(
                "The people of each place are rough estimates: those of {file} were spread evenly "
                "over the places of their district."
            )
        elif estimate.totals_file:
            message = _(
                "The people of each place are estimates, from the population grid {file} scaled "
                "to {totals}. Check them on the ground."
            )
        else:
            message = _(
                "The people are estimates from the population grid {file}, which can be far out. "
                "Check them on the ground."
            )
        notes.append(message.format(file=estimate.file, totals=estimate.totals_file))
    if area.in_need:
        in_need, everyone = (
            sum(village.population for village in area.villages),
            sum(area.all_people),
        )
        notes.append(
            _(
                "The plan counts only those in need: {count} of {people}, or {share}.",
                count=number(in_need),
                people=words.people(everyone),
                share=percent(in_need / (everyone or 1)),
            )
        )
    return notes


def left_out(area: Area) -> str:
    """Say which people of the planner's files are not in the plan."""
    rows = [row for row in area.left_out if row.row]
    notes = [_rows_left_out(rows)] if rows else []
    if far := sum(row.people or 0 for row in area.left_out if not row.row):
        message = _("The grid has {people} far from every place, whom the plan does not count.")
        notes.append(message.format(people=words.people(far)))
    return " ".join(notes)


def _rows_left_out(rows: Sequence[LeftOutRow]) -> str:
    places = listing((row.place or _("row {number}", number=row.row) for row in rows), most=5)
    if people := sum(row.people or 0 for row in rows):
        return ngettext(
            "{count} row was left out, and the plan does not count its {people}: {places}.",
            "{count} rows were left out, and the plan does not count their {people}: {places}.",
            len(rows),
            people=words.people(people),
            places=places,
        )
    return ngettext(
        "{count} row was left out of the plan: {places}.",
        "{count} rows were left out of the plan: {places}.",
        len(rows),
        places=places,
    )
