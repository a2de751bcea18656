"""A map of the villages that are new, gone, moved or much changed."""

import numpy as np

from reliefplan.analysis.evaluation import no_plan
from reliefplan.analysis.round_changes import VillageChange, village_changes
from reliefplan.language import N_, _
from reliefplan.model import Scenario, Village
from reliefplan.presentation.maps.map_content import (
    MapContent,
    TrailMark,
    VillageMark,
    map_content_of,
)
from reliefplan.presentation.maps.place_positions import PlacePositions, positions_on_map
from reliefplan.presentation.tables.round_tables import change_text
from reliefplan.presentation.text import words

# Okabe and Ito's colours, which people with any common colour blindness can tell apart.
_NEW, _GONE, _MOVED, _UP, _DOWN = "#009e73", "#ffffff", "#cc79a7", "#0072b2", "#e69f00"
_KINDS = {
    _NEW: N_("New"),
    _MOVED: N_("Moved"),
    _UP: N_("Much larger"),
    _DOWN: N_("Much smaller"),
}
_LEAST_RADIUS = 4.0


def changes_map(scenario: Scenario) -> tuple[MapContent, PlacePositions]:
    """Return the map, and the places that its frame has to take in."""
    plain = map_content_of(scenario, no_plan(scenario, with_capacities=False), None)
    places, changes = positions_on_map(scenario.area), village_changes(scenario)
    # A sketch from distances has no place for what is not in its table.
    placed = (
        [] if places.schematic else [c for c in changes if c.then and c.then.latitude is not None]
    )
    gone = [_gone_mark(change) for change in placed if change.now is None]
    villages = [
        _marked(mark, change) for mark, change in zip(plain.villages, changes, strict=False)
    ]
    moves = [
        TrailMark([_at(each) for each in change if each], 2, change_text(change))
        for change in placed
        if change.moved_km
    ]
    used = {mark.colour for mark in villages}
    legend = [("village", colour, _(kind)) for colour, kind in _KINDS.items() if colour in used]
    legend += [("home", "", _("Gone"))] * bool(gone)
    legend.append(("village", plain.villages[0].colour, _("Little changed")))
    content = plain._replace(villages=[*villages, *gone], sites=[], trails=moves, legend=legend)
    spots = np.array([mark.at for mark in content.villages])
    return content, places._replace(villages=spots, framed_sites=())


def _at(village: Village) -> list[float]:
    return [village.latitude or 0.0, village.longitude or 0.0]


def _marked(mark: VillageMark, change: VillageChange) -> VillageMark:
    if not change.is_notable:
        return mark._replace(site=None)
    notes = [change_text(change), *mark.notes]
    if change.then is None:
        colour = _NEW
    else:
        colour = _MOVED if change.moved_km else _UP if change.more_people > 0 else _DOWN
        notes.append(_last_round(change.then))
    radius = max(mark.radius, _LEAST_RADIUS)
    return mark._replace(site=None, colour=colour, notes=notes, radius=radius)


def _gone_mark(change: VillageChange) -> VillageMark:
    village = change.latest
    return VillageMark(
        at=_at(village),
        name=village.name or village.id,
        radius=_LEAST_RADIUS - 1,
        colour=_GONE,
        unmet=0,
        some_at_home=True,  # which draws the dashed ring
        site=None,
        notes=[change_text(change), _last_round(village)],
    )


def _last_round(village: Village) -> str:
    return _("Last round: {people}", people=words.people(village.population))
