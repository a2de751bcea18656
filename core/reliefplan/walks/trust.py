"""Figures that show how far an area's routed walks can be trusted."""

import functools
from dataclasses import dataclass

import numpy as np

from reliefplan.model import Area
from reliefplan.model.area import positions
from reliefplan.model.routes import FAR_FROM_PATH_KM, NO_PATH
from reliefplan.model.values import Floats, Mask
from reliefplan.walks.routed_walks import RoutedWalks, routed_walks
from reliefplan.walks.straight_lines import great_circle_km

WELL_OFF = 0.25
"""An estimate is well off if it misses the routed walk by more than this share of it."""

# Nearer pairs are swayed by rough positions, and farther ones by the end of the routed range.
_NEAREST_COMPARED_KM, _FARTHEST_COMPARED_KM = 0.5, 10.0
_MOST_PAIRS_SEEN, _MOST_PAIRS_COMPARED = 2_000_000, 20_000

# A well-mapped, mountainous coast stays below these.
_THIN_RATIO = 1.6
_THIN_SHARE_FAR = 0.25
_THIN_SHARE_UNROUTED = 0.2


@dataclass(frozen=True, kw_only=True)
class Trust:
    """Shares and ratios are over pairs of a village and a site within `compared_km`."""

    compared_km: float
    median_ratio: float | None
    """A walk over its straight line. None if no pair has a route."""
    ninth_decile_ratio: float | None
    median_ratio_on_land: float | None
    """Of the pairs with no water in between, whose long walks a river does not explain."""
    share_well_off: float
    share_unrouted: float
    """Also of the pairs with no water in between."""
    km_to_path: Floats
    """By village. Infinity if it can reach none."""
    is_far: Mask
    share_of_people_far: float
    is_cut_off: Mask
    """By village: it has no walk to another place's site, though one is near in a straight line."""
    is_apart: Mask
    """By village: it is not cut off, but no route joins it to where most people live."""
    is_closed_off: Mask
    """By village: the planner's closures cut it off. It is then in neither of the two above."""

    @property
    def has_long_walks(self) -> bool:
        return (self.median_ratio_on_land or 0) > _THIN_RATIO

    @property
    def has_many_far(self) -> bool:
        return self.share_of_people_far > _THIN_SHARE_FAR

    @property
    def has_many_unrouted(self) -> bool:
        return self.share_unrouted > _THIN_SHARE_UNROUTED

    @property
    def looks_thin(self) -> bool:
        return self.has_long_walks or self.has_many_far or self.has_many_unrouted


@functools.lru_cache(maxsize=4)
def trust_in(area: Area) -> Trust | None:
    """Return the figures, or None if the walks were not routed."""
    if (walks := routed_walks(area)) is None:
        return None
    routes, people = walks.routes, np.array([village.population for village in area.villages])
    compared_km = min(_FARTHEST_COMPARED_KM, float(routes.reach_km // 3) or routes.reach_km)
    ratios, on_land = _ratios(area, walks, compared_km)
    routed = ratios[np.isfinite(ratios)]
    metres = routes.metres_to_path[walks.village_rows]
    km_to_path = np.where(metres == NO_PATH, np.inf, metres / 1000)
    is_far, is_closed_off = km_to_path > FAR_FROM_PATH_KM, routes.cuts_off(positions(area.villages))
    is_cut_off = _cut_off(area, walks) & ~is_closed_off
    people_in_reach = people * ~is_closed_off
    network = np.unique(routes.networks[walks.village_rows], return_inverse=True)[1]
    return Trust(
        compared_km=compared_km,
        median_ratio=_quantile(ratios, 0.5),
        ninth_decile_ratio=_quantile(ratios, 0.9),
        median_ratio_on_land=_quantile(on_land, 0.5),
        share_well_off=_share(np.abs(routes.detour - routed) > WELL_OFF * routed),
        share_unrouted=_share(np.isinf(on_land)),
        km_to_path=km_to_path,
        is_far=is_far,
        share_of_people_far=float(people[is_far].sum() / (people.sum() or 1)),
        is_cut_off=is_cut_off,
        is_apart=(network != np.bincount(network, people_in_reach).argmax())
        & ~is_cut_off
        & ~is_closed_off,
        is_closed_off=is_closed_off,
    )


def are_mostly_estimated(area: Area) -> bool:
    """Return whether most people live so far from any path that the map says little of them."""
    trust = trust_in(area)
    return trust is not None and trust.share_of_people_far > 0.5


def _share(which: Mask) -> float:
    return float(which.mean()) if len(which) else 0.0


def _quantile(ratios: Floats, share: float) -> float | None:
    routed = ratios[np.isfinite(ratios)]
    return float(np.quantile(routed, share)) if len(routed) else None


def _ratios(area: Area, walks: RoutedWalks, compared_km: float) -> tuple[Floats, Floats]:
    """Return walks over straight lines, for a sample of near pairs and for those on dry land."""
    import shapely  # slow to load

    step = -(-len(area.villages) * len(area.sites) // _MOST_PAIRS_SEEN)
    sites = np.arange(0, len(area.sites), step)
    starts, ends = positions(area.villages), positions(area.sites)[sites]
    straight = great_circle_km(starts, ends)
    routes = walks.routes  # what the planner has closed says nothing about the map
    straight[routes.cuts_off(starts)] = straight[:, routes.cuts_off(ends)] = np.inf
    pairs = np.argwhere((straight >= _NEAREST_COMPARED_KM) & (straight <= compared_km))
    village, site = pairs[:: len(pairs) // _MOST_PAIRS_COMPARED + 1].T
    ratios = walks.to_sites(sites)[village, site] / straight[village, site]
    lines = shapely.linestrings(np.stack([starts[village], ends[site]], axis=1))
    water = np.array([shapely.LineString(line) for line in routes.water.lines], object)
    over_water = shapely.STRtree(lines).query(water, "intersects")[1]
    parts = (part for each in routes.closures.closed for part in each.shapes.parts)
    closed = [shapely.LineString(part) if part[1:] else shapely.Point(part[0]) for part in parts]
    # A road winds, so a closure may block a walk though it lies beside the straight line.
    past_closure = shapely.STRtree(closed).query(lines, "dwithin", shapely.length(lines) / 2)[0]
    return ratios, np.delete(ratios, np.append(over_water, past_closure))


def _cut_off(area: Area, walks: RoutedWalks) -> Mask:
    is_cut_off = np.isinf(walks.to_nearest_site(elsewhere=True))
    villages, sites = positions(area.villages), positions(area.sites)
    for village in np.flatnonzero(is_cut_off):
        estimates = walks.routes.detour * great_circle_km(villages[[village]], sites)
        is_cut_off[village] = ((estimates > 0.001) & (estimates < walks.routes.reach_km / 2)).any()
    return is_cut_off
