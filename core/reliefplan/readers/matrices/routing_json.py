"""The JSON of the matrix services of OSRM, openrouteservice and Valhalla.

All give durations in seconds and distances, a row for each source and a column for each
destination, with null for no route. They carry no ids, so they go by order.
"""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model import InputError, Site, Village
from reliefplan.model.area import positions
from reliefplan.model.values import LARGEST, Floats
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.formats.json_text import json_part, parse_json
from reliefplan.readers.matrices.matrix import Walks
from reliefplan.readers.matrices.place_labels import Places, place_listing
from reliefplan.readers.options import PER_HOUR, ReadOptions
from reliefplan.walks.straight_lines import straight_km

_METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "kilometers": 1000.0, "miles": 1609.344}
_NEAR_KM = 1.0
_LOWEST_ROUNDING_ERROR = -100
"""In metres or seconds. OSRM gives small negatives in answers that are otherwise good."""


def read_routing(
    file: str, text: str, villages: Sequence[Village], sites: Sequence[Site], options: ReadOptions
) -> Walks:
    answer = _from_valhalla(parse_json(file, text))
    query = json_part(answer, "metadata", "query")
    keys = ["distances", "durations"][:: -1 if options.distance_unit in PER_HOUR else 1]
    key = next((key for key in keys if json_part(answer, key) is not None), "")
    values = _grid(file, json_part(answer, key))
    findings: list[Finding] = []
    scale = 1.0 if key == "durations" else _metres_per_unit(file, answer, options, findings)
    if key == "durations":
        findings += _check_profile(file, json_part(query, "profile"))
    columns = _site_columns(file, values.shape, villages, sites)
    for side, places, order in (
        ("sources", villages, range(len(villages))),
        ("destinations", sites, columns),
    ):
        findings += _check_order(file, json_part(answer, side), places, order)
    if isinstance(estimates := json_part(answer, "fallback_speed_cells"), list) and estimates:
        message = ngettext(
            "In {file}, {count} walk is a straight-line estimate, as no route was found.",
            "In {file}, {count} walks are straight-line estimates, as no route was found.",
            len(estimates),
            file=file,
        )
        findings.append(Finding(message))
    values = values[: len(villages), columns] * scale
    per_km = 3600 / options.walk_kmh if key == "durations" else 1000
    findings += _mend_negatives(file, values, villages, sites, per_km)
    if key == "durations":
        return Walks(values, "s", True, findings)
    if scale == _METRES["km"]:
        return Walks(values / scale, "km", False, findings)
    return Walks(values, "m", False, findings)


def _from_valhalla(answer: Any) -> Any:
    """Return Valhalla's answer, long or concise, in the form of the others."""
    table = json_part(answer, "sources_to_targets")
    if table is None:
        return answer
    if isinstance(table, list) and all(isinstance(row, list) for row in table):
        table = {
            name: [[json_part(cell, key) for cell in row] for row in table]
            for name, key in (("distances", "distance"), ("durations", "time"))
        }
    result = {name: json_part(table, name) for name in ("distances", "durations")}
    for name, key in ("sources", "sources"), ("destinations", "targets"):
        points = answer.get(key)
        if isinstance(points, list) and points:
            points = points[0] if isinstance(points[0], list) else points  # older versions
            result[name] = [
                {"location": [json_part(p, "lon"), json_part(p, "lat")]} for p in points
            ]
    return result | {"metadata": {"query": {"units": answer.get("units", "km")}}}


def _metres_per_unit(
    file: str, answer: Any, options: ReadOptions, findings: list[Finding]
) -> float:
    """OSRM always gives metres. openrouteservice says its unit only in its metadata."""
    query, chosen = json_part(answer, "metadata", "query"), _METRES.get(options.distance_unit or "")
    if query is None and json_part(answer, "code") is None:
        return chosen or 1.0
    stated = _METRES.get(str(json_part(query, "units") or "m").lower())
    if stated is None:
        raise _not_a_table(file)
    if chosen not in (None, stated):
        message = _(
            "{file} states its own unit, so the one that you chose was not used.", file=file
        )
        findings.append(Finding(message))
    return stated


def _mend_negatives(
    file: str, values: Floats, villages: Sequence[Village], sites: Sequence[Site], per_km: float
) -> list[Finding]:
    """Zero would make neighbours of places that may be far apart, so take the best other figure."""
    row_of = {village.id: row for row, village in enumerate(villages)}
    column_of = {site.village: column for column, site in enumerate(sites)}
    given, pairs = values.copy() if (values < 0).any() else values, []
    for row, column in np.argwhere(values < 0).tolist():
        village, site = villages[row], sites[column]
        pairs.append(f"{place_listing([village])} → {place_listing([site])}")
        if values[row, column] < _LOWEST_ROUNDING_ERROR:
            message = _("{file} has a negative walk for {pair}. Ask the service again.")
            raise InputError(message.format(file=file, pair=pairs[-1]))
        back = np.nan
        if site.village is not None and village.id in column_of:
            back = given[row_of[site.village], column_of[village.id]]
        straight = np.nan_to_num(straight_km(positions([village]), positions([site]))[0])
        values[row, column] = back if back >= 0 else straight * per_km
    if not pairs:
        return []
    message = _(
        "In {file}, these walks are slightly negative: {pairs}. Each was estimated by the way "
        "back, or else by the straight line.",
        file=file,
        pairs=listing(pairs),
    )
    return [Finding(message)]


def _not_a_table(file: str) -> InputError:
    return InputError(
        _(
            "{file} holds no table of distances or durations from OSRM, openrouteservice or "
            "Valhalla. Save the whole answer of a request that succeeded.",
            file=file,
        )
    )


def _grid(file: str, rows: Any) -> Floats:
    try:
        values = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise _not_a_table(file) from error
    if values.ndim != 2 or (np.abs(values) > LARGEST).any():
        raise _not_a_table(file)
    return values


def _check_profile(file: str, profile: Any) -> list[Finding]:
    if profile is None:
        return [Finding(_("{file} holds times. Check that they are for walking.", file=file))]
    if not str(profile).startswith("foot"):
        raise InputError(
            _(
                "{file} holds times for {profile}. Ask the service for walking, or for distances.",
                file=file,
                profile=quoted(str(profile)),
            )
        )
    return []


def _site_columns(
    file: str, shape: tuple[int, ...], villages: Sequence[Village], sites: Sequence[Site]
) -> list[int]:
    """Accept villages × sites, or the square of all the places in one request."""
    count = len(villages)
    if shape == (count, len(sites)):
        return list(range(len(sites)))
    index = {village.id: n for n, village in enumerate(villages)}
    if shape == (count, count) and all(site.village for site in sites):
        return [index[str(site.village)] for site in sites]
    if shape == (count + len(sites),) * 2:
        return list(range(count, count + len(sites)))
    raise InputError(
        _(
            "{file} has {rows} rows and {columns} columns, for {villages} villages and {sites} "
            "sites. Send the villages as sources and the sites as destinations, in their order.",
            file=file,
            rows=number(shape[0]),
            columns=number(shape[1]),
            villages=number(count),
            sites=number(len(sites)),
        )
    )


def _check_order(file: str, waypoints: Any, places: Places, order: Sequence[int]) -> list[Finding]:
    """The service moves each point to the nearest road, and says where and how far."""
    if not isinstance(waypoints, list) or len(waypoints) <= max(order):
        return []
    on_road = np.array([_waypoint(waypoints[index]) for index in order])
    points = np.array([(place.latitude, place.longitude) for place in places], dtype=np.float64)
    offset_km = straight_km(points, on_road[:, :2])
    # Valhalla does not say how far, but a point that is exactly another place was not moved.
    listed = set(map(tuple, points.round(4).tolist()))
    unmoved = [tuple(point) in listed for point in on_road[:, :2].round(4).tolist()]
    moved_km = np.where(np.isnan(on_road[:, 2]) & unmoved, 0, on_road[:, 2])
    if wrong := list(compress(places, offset_km > moved_km + _NEAR_KM)):
        raise InputError(
            _(
                "{file} was made for other positions than those of {places}. "
                "Send the places in the order of their list, with longitude first.",
                file=file,
                places=place_listing(wrong),
            )
        )
    if far := list(compress(places, offset_km > _NEAR_KM)):
        message = _(
            "In {file}, routes stop over 1 km from {places}. Check the order and the roads.",
            file=file,
            places=place_listing(far),
        )
        return [Finding(message)]
    return []


def _waypoint(waypoint: Any) -> tuple[float, float, float]:
    """Return its latitude, its longitude and the km that it was moved; NaN where unknown."""
    try:
        longitude, latitude = waypoint["location"][:2]
        moved = waypoint.get("snapped_distance", waypoint.get("distance", np.nan))
        return float(latitude), float(longitude), float(moved) / 1000
    except (TypeError, KeyError, ValueError, OverflowError):
        return np.nan, np.nan, np.nan
