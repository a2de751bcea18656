"""What a reader should know about an area's data."""

from reliefplan.language import _, percent
from reliefplan.model import Area
from reliefplan.storage.bundled import CENSUS_PEOPLE, bundled_key
from reliefplan.walks import are_estimated


def caveats(area: Area) -> list[str]:
    """Return what a reader should know about an area's data, credit first."""
    notes = [_("Data: {credit}.", credit=area.credit)] if area.credit else []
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
    if are_estimated(area):
        notes.append(_("Walks are estimates: the straight line times the detour factor."))
    return notes
