"""Barriers that a map does not draw, but that follow from what it does."""

import numpy as np
import shapely
from shapely.ops import substring

from reliefplan.model.values import Floats
from reliefplan.walks.routing.path_map import Shapes, merged, straight_lines
from reliefplan.walks.routing.path_network import spots

_STRAY_KM = 0.04
"""A path that goes no farther than this over a river's line, and comes back, never crossed it."""
_FENCE_KM = 0.0005


def across_gaps(gaps: Shapes, water: Shapes, half_km: float) -> Shapes:
    """Return a line across the middle of each closed way or ferry that crosses no mapped water.

    It stands for whatever is in the way, so that nobody walks beside a broken bridge instead.
    """
    gaps = np.delete(gaps, shapely.STRtree(gaps).query(water, "intersects")[1])
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(gaps, share, normalized=True))
        for share in (0.499, 0.501)
    )
    ahead = (after - before) / np.hypot(*(after - before).T).clip(1e-12)[:, None]
    middle, sideways = (before + after) / 2, half_km * ahead[:, ::-1] * (1, -1)
    return straight_lines(middle - sideways, middle + sideways)


def round_strays(paths: Shapes, rivers: Shapes, places: Floats) -> Shapes:
    """Return a ring round each piece of a bankside path that strays over the river's line.

    People still walk along it, but nobody joins it from the far bank.
    """
    river, path = shapely.STRtree(paths).query(rivers, "dwithin", _STRAY_KM)
    if not len(path):
        return paths[:0]
    lines, rivers = merged(paths[np.unique(path)]), rivers[np.unique(river)]
    river, line = shapely.STRtree(lines).query(rivers, "intersects")
    crossings, pair = shapely.get_coordinates(
        shapely.intersection(lines[line], rivers[river]), return_index=True
    )
    # Where a path and a river share a point, somebody mapped a ford.
    fords = np.intersect1d(
        spots(shapely.get_coordinates(lines)), spots(shapely.get_coordinates(rivers))
    )
    is_ford, line = np.isin(spots(crossings), fords), line[pair]
    along = shapely.line_locate_point(lines[line], shapely.points(crossings))
    order = np.lexsort((along, line))
    line, along, is_ford = line[order], along[order], is_ford[order]

    river_tree, pieces = shapely.STRtree(rivers), {}
    km = np.full(len(line) + 1, np.inf)  # of the piece before each crossing, if it hugs the river
    for at in np.flatnonzero((line[:-1] == line[1:]) & ~is_ford[:-1] & ~is_ford[1:]):
        samples = shapely.line_interpolate_point(
            lines[line[at]], np.linspace(along[at], along[at + 1], 9)
        )
        if len(np.unique(river_tree.query(samples, "dwithin", _STRAY_KM)[0])) == len(samples):
            km[at + 1] = along[at + 1] - along[at]
            pieces[at + 1] = substring(lines[line[at]], along[at], along[at + 1])
    # A path that weaves over the line belongs to the bank on which its longer pieces lie.
    strays = np.array(
        [p for at, p in pieces.items() if km[at] <= km[[at - 1, at + 1]].min()], object
    )
    lived_on = shapely.STRtree(strays).query(shapely.points(places), "dwithin", _STRAY_KM)[1]
    return shapely.get_rings(shapely.buffer(np.delete(strays, lived_on), _FENCE_KM, quad_segs=1))
