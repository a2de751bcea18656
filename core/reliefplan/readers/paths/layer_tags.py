"""OpenStreetMap's tags, as the columns of a GIS layer hold them."""

import functools
import re

from reliefplan.readers.paths.line_uses import LineClass, Use
from reliefplan.readers.paths.osm_tags import HIGHWAYS, TAG_KEYS, TELLING_VALUES, class_of_tags

Columns = dict[str, list[str]]

_OSM_IDS = {"osm_id", "osm_way_id", "osmid", "@id"}
_OTHER_TAG = re.compile(r'"([^"]+)"=>"([^"]*)"')
_SHAPEFILE_HEADING = 10
_KEY_OF_HEADING = {
    heading: key
    for key in sorted({*TAG_KEYS, "other_tags", "fclass"}, key=len, reverse=True)
    for spelling in (key, key.replace(":", "_"))
    for heading in (spelling, spelling[:_SHAPEFILE_HEADING])
}
_YES_OR_NO = dict.fromkeys(("t", "true", "y", "1", "oui"), "yes")
_YES_OR_NO |= dict.fromkeys(("f", "false", "n", "0", "non"), "no")
_EMPTY = "", "none", "null", "nan"

# Geofabrik's shapefiles have one column, `fclass`, in place of the main tag.
_TAG_OF_FCLASS = {
    **{each: ("highway", each) for each in HIGHWAYS},
    **{f"track_grade{grade}": ("highway", "track") for grade in range(1, 6)},
    **{each: ("waterway", each) for each in TELLING_VALUES["waterway"]},
    **dict.fromkeys(("water", "reservoir", "dock"), ("natural", "water")),
    **dict.fromkeys(("rail", "light_rail", "narrow_gauge", "subway", "tram"), ("railway", "rail")),
    **dict.fromkeys(("monorail", "funicular", "rack", "miniature_railway"), ("railway", "rail")),
    "coastline": ("natural", "coastline"),
    **{each: ("natural", each) for each in ("cliff", "wetland", "glacier")},
}


def osm_ids(columns: Columns) -> list[str] | None:
    """Return each row's id in OpenStreetMap, if the layer has such a column."""
    ids = [values for heading, values in columns.items() if heading.lower() in _OSM_IDS]
    return ["".join(row) for row in zip(*ids, strict=True)] if ids else None


def classes_by_tags(columns: Columns) -> list[LineClass | None] | None:
    """Return None for a layer with no such tags, and within the list for a row with none."""
    tagged = {
        _KEY_OF_HEADING[heading.lower()]: values
        for heading, values in columns.items()
        if heading.lower() in _KEY_OF_HEADING
    }
    ids = osm_ids(columns)
    telling = TELLING_VALUES | {"fclass": frozenset(_TAG_OF_FCLASS if ids else ())}
    if all(known.isdisjoint(tagged.get(key, ())) for key, known in telling.items()):
        return None

    @functools.cache
    def classed(values: tuple[str, ...]) -> LineClass | None:
        row = dict(zip(tagged, values, strict=True))
        other_tags = _OTHER_TAG.findall(row.pop("other_tags", ""))  # as GDAL writes them
        tags = {
            key: value if key == "layer" else _YES_OR_NO.get(value.lower(), value.lower())
            for key, value in [*row.items(), *other_tags]
            if value.lower() not in _EMPTY
        }
        if tag := _TAG_OF_FCLASS.get(tags.get("fclass", "")):
            tags.setdefault(*tag)
        return class_of_tags(tags)

    classes = [classed(values) for values in zip(*tagged.values(), strict=True)]
    # A row that was added by hand shares no point with the paths that it crosses.
    return [
        each._replace(use=Use.DRAWN_LINE)
        if each and each.use in (Use.PATH, Use.MAIN_ROAD) and ids and not ids[row]
        else each
        for row, each in enumerate(classes)
    ]
