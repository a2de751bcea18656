"""What a reader should know about an area's data."""

from reliefplan.language import _, listing, ngettext, percent
from reliefplan.model import Area
from reliefplan.presentation.text import words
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
    notes = ([left_out(area)] if area.left_out else []) + doubts(area)
    return notes if area.routes is None else [*notes, source_sentence(area)]


def left_out(area: Area) -> str:
    """Say which rows of the planner's files are not in the plan, and with how many people."""
    rows = area.left_out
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
