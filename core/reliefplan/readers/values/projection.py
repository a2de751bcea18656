"""Coordinates in another system, turned into WGS 84 degrees."""

import re

import numpy as np

from reliefplan.language import _
from reliefplan.model.values import Floats
from reliefplan.readers.findings import Question, quoted

_UTM_ZONE = re.compile(r"(?:utm)? ?(?:zone|fuseau)? ?(\d\d?) ?(n|s|north|nord|south|sud)")
_MARGIN_DEGREES = 5


class CoordinateSystem:
    """A UTM zone such as 28N, or an EPSG code. Raises InputError if there is no such system."""

    def __init__(self, name: str) -> None:
        import pyproj  # slow to load, and seldom needed

        self.name = name
        text = " ".join(name.lower().split())
        if (zone := _UTM_ZONE.fullmatch(text)) and 1 <= int(zone[1]) <= 60:
            code = f"EPSG:{(32600 if zone[2][0] == 'n' else 32700) + int(zone[1])}"
        elif epsg := re.fullmatch(r"(?:urn:ogc:def:crs:)?(?:epsg[ :]*)?(\d{4,6})", text):
            code = f"EPSG:{epsg[1]}"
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

    def to_degrees(self, points: Floats) -> Floats:
        """Turn rows of (northing, easting) into (latitude, longitude); NaN if far out of range."""
        longitude, latitude = self._transformer.transform(*points.T[::-1].tolist())
        degrees = np.column_stack([latitude, longitude])
        degrees[~np.isfinite(degrees).all(axis=1)] = np.nan
        if box := self._crs.area_of_use:
            width = (box.east - box.west) % 360 or 360
            east_of_edge = (degrees[:, 1] - box.west + _MARGIN_DEGREES) % 360
            # Southern places are often given in a northern zone, so latitude proves nothing.
            degrees[east_of_edge > width + 2 * _MARGIN_DEGREES] = np.nan
        return degrees
