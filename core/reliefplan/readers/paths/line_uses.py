"""What a line can mean to a walker."""

from enum import Enum, auto
from typing import NamedTuple


class Use(Enum):
    MAIN_ROAD = auto()
    PATH = auto()
    DRAWN_LINE = auto()
    """A path from a source other than OpenStreetMap."""
    CROSSING = auto()
    """A ford or a low bridge."""
    TUNNEL_OR_VIADUCT = auto()

    CLOSED = auto()
    """A path that has collapsed, was destroyed or is impassable."""
    FERRY = auto()
    BARRED_TUNNEL = auto()
    """A tunnel or a viaduct that is not for walkers."""
    NONE = auto()

    RIVER = auto()
    SEASONAL_RIVER = auto()
    LAKE = auto()
    """A polygon, or a part of its edge."""
    SEASONAL_LAKE = auto()
    COAST = auto()
    """A line with the sea on its right, or a polygon of land."""
    CLIFF = auto()
    WALL = auto()


WALKED = Use.MAIN_ROAD, Use.PATH, Use.DRAWN_LINE, Use.CROSSING, Use.TUNNEL_OR_VIADUCT
LEFT_OUT = Use.NONE, Use.FERRY, Use.BARRED_TUNNEL
RIVERS = Use.RIVER, Use.SEASONAL_RIVER
LAKES = Use.LAKE, Use.SEASONAL_LAKE
SEASONAL = Use.SEASONAL_RIVER, Use.SEASONAL_LAKE
WATER = *RIVERS, *LAKES, Use.COAST
BARRIERS = *WATER, Use.CLIFF, Use.WALL


class LineClass(NamedTuple):
    use: Use
    kind: str = ""
    """What the file calls such lines."""
    layer: str = ""
    """Empty unless the file has several."""
