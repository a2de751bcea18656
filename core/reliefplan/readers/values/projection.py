"""Coordinates in another system, turned into WGS 84 degrees."""

import re

import numpy as np

from reliefplan.language import _
from reliefplan.model.values import Floats
from reliefplan.readers.findings import Question, quoted

_UTM_ZONE = re.compile(r"(?:utm)? ?(?:zone|fuseau)? ?(\d\d?) ?(n|s|north|nord|south|sud)")
_EPSG_CODE = re.compile(
    r"(?:urn:(?:x-)?ogc:def:crs:|https?://www.opengis.net/def/crs/)?"
    r"(?:epsg(?:[:/][\d.]*[:/]|[ :]*))?(\d{4,6})"
)
_WELL_KNOWN_TEXT = re.compile(r'(proj|geog|geod|compd_|compound)cr?s ?\[ ?"|boundcrs\[.*"')
_NAMES_A_FILE = re.compile(r"parameterfile|proj4_grids|grids ?=(?!@null )|init ?=|file ?=")
_MARGIN_DEGREES = 5


class CoordinateSystem:
    """A UTM zone such as 28N, an EPSG code, or WKT. Raises InputError if it is none of them."""

    def __init__(self, name: str) -> None:
        import pyproj  # slow to load, and seldom needed

        self.name = name
        text = " ".join(name.lower().split())
        if (zone := _UTM_ZONE.fullmatch(text)) and 1 <= int(zone[1]) <= 60:
            code = f"EPSG:{(32600 if zone[2][0] == 'n' else 32700) + int(zone[1])}"
        elif epsg := _EPSG_CODE.fullmatch(text):
            code = f"EPSG:{epsg[1]}"
        elif re.fullmatch(r"esri:\d+", text):
            code = text.upper()
        elif _WELL_KNOWN_TEXT.match(text) and not _NAMES_A_FILE.search(text):
            code, self.name = name, name.split('"')[1]
        else:
            code = "EPSG:4326" if text.endswith(("crs84", "wgs84", "wgs 84")) else ""
        try:
            self._crs = pyproj.CRS(code)
            self._transformer = pyproj.Transformer.from_crs(self._crs, 4326, always_xy=True)
            known = self._crs.is_projected or self._crs.is_geographic
        except pyproj.exceptions.ProjError:
            known = False
        if not known:
            message = _(
                "{name} is not a known coordinate system. "
                "Give a UTM zone with N or S, such as 28N, or an EPSG code, such as 32628.",
                name=quoted(name),
            )
            raise Question(message, "crs", "28N")

    @property
    def is_projected(self) -> bool:
        return self._crs.is_projected

    def to_longitude_and_latitude(self, points: Floats) -> Floats:
        """Turn rows of (x, y) into (longitude, latitude)."""
        return np.column_stack(self._transformer.transform(*points.T.tolist()))

    def from_longitude_and_latitude(self, points: Floats) -> Floats:
        east, north = points.T.tolist()
        return np.column_stack(self._transformer.transform(east, north, direction="INVERSE"))

    def to_degrees(self, points: Floats) -> Floats:
        """Turn rows of (northing, easting) into (latitude, longitude); NaN if far out of range."""
        degrees = self.to_longitude_and_latitude(points[:, ::-1])[:, ::-1]
        degrees[~np.isfinite(degrees).all(axis=1)] = np.nan
        if box := self._crs.area_of_use:
            width = (box.east - box.west) % 360 or 360
            east_of_edge = (degrees[:, 1] - box.west + _MARGIN_DEGREES) % 360
            # Southern places are often given in a northern zone, so latitude proves nothing.
            degrees[east_of_edge > width + 2 * _MARGIN_DEGREES] = np.nan
        return degrees
