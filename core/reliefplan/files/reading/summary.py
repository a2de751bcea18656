"""An area in a sentence or two, so that a planner can tell whether it is theirs."""

from reliefplan.files.reading.findings import people_text
from reliefplan.language import _, ngettext
from reliefplan.model import Area


def area_summary(area: Area) -> str:
    return _(
        "{villages} with {people}, and {sites}.",
        villages=ngettext("{count} village", "{count} villages", len(area.villages)),
        people=people_text(sum(village.population for village in area.villages)),
        sites=ngettext("{count} candidate site", "{count} candidate sites", len(area.sites)),
    )
