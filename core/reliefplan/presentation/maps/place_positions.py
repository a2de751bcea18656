"""Where each place is drawn: at its position, or in a schematic laid out from distances."""

import functools
from typing import NamedTuple

import numpy as np

from reliefplan.model import Area, Flows
from reliefplan.model.area import positions
from reliefplan.model.values import Floats, Lines
from reliefplan.walks import given_walks
from reliefplan.walks.straight_lines import StraightLines, straight_km

_FRAMED_KM = 10
_MOST_LANDMARKS = 40
_ROUNDS = 150
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class PlacePositions(NamedTuple):
    """Rows of (latitude, longitude), or of (y, x) with no geographic meaning in a schematic."""

    villages: Floats
    sites: Floats
    schematic: bool
    framed_sites: tuple[int, ...]
    """The sites to keep in view with the villages. A list of sites may cover a whole region."""

    @property
    def bounds(self) -> list[list[float]]:
        """Return the lower left and upper right corners, never of an empty box."""
        points = np.vstack([self.villages, self.sites[list(self.framed_sites)]])
        margin = (1.0 if self.schematic else 0.005) * (np.ptp(points, axis=0).max() < 1e-3)
        return [(points.min(axis=0) - margin).tolist(), (points.max(axis=0) + margin).tolist()]

    def with_centres_of(self, flows: Flows) -> "PlacePositions":
        opened = flows.problem.area.site_indices(flows.open).tolist()
        return self._replace(framed_sites=(*self.framed_sites, *opened))


@functools.lru_cache(maxsize=16)
def positions_on_map(area: Area) -> PlacePositions:
    given = given_walks(area)
    if area.has_positions or given is None:
        villages, sites = positions(area.villages), positions(area.sites)
        longitudes = np.concatenate([villages[:, 1], sites[:, 1]])
        if np.ptp(longitudes % 360) < min(180, np.ptp(longitudes) - 1):
            # Across the 180th meridian, counting on past it keeps neighbours side by side.
            villages[:, 1] %= 360
            sites[:, 1] %= 360
        return PlacePositions(villages, sites, False, _likely_centres(villages, sites))
    # A site in a village is drawn on it; the others are points of their own, after the villages.
    apart = [index for index, site in enumerate(area.sites) if site.village is None]
    point_of_site = np.array([area.village_index.get(site.village or "", 0) for site in area.sites])
    point_of_site[apart] = len(area.villages) + np.arange(len(apart))
    landmarks = np.unique(np.linspace(0, len(area.sites) - 1, _MOST_LANDMARKS).astype(int))
    walks = given.to_sites(landmarks)
    through_a_village = [
        _shortest_link(km, walks) for km in given.to_sites(np.array(apart, np.int64)).T
    ]
    points = _embed(np.vstack([walks, *through_a_village]), point_of_site[landmarks])
    all_sites = tuple(range(len(area.sites)))
    return PlacePositions(points[: len(area.villages)], points[point_of_site], True, all_sites)


def _likely_centres(villages: Floats, sites: Floats) -> tuple[int, ...]:
    """Return the sites that are some village's nearest, so that the frame seldom has to change."""
    nearest = StraightLines(villages, sites, 1).nearest_sites()
    is_near = straight_km(villages, sites[nearest]) <= _FRAMED_KM
    return tuple(np.unique(nearest[is_near]).tolist())


def lines_beside(lines: Lines, bounds: list[list[float]]) -> Lines:
    """Return background lines with their longitudes counted as those of a map's box are."""
    if bounds[1][1] <= 180:
        return lines
    return [[[latitude, longitude % 360] for latitude, longitude in line] for line in lines]


def _shortest_link(to_site: Floats, to_landmarks: Floats) -> Floats:
    nearby = np.argsort(to_site)[:50]
    link: Floats = (to_site[nearby, None] + to_landmarks[nearby]).min(axis=0)
    return link


def _embed(distances: Floats, landmarks: np.ndarray) -> Floats:
    """Place points in a box 100 wide, so that their distances to the landmarks roughly hold."""
    known = np.isfinite(distances)
    longest = distances[known].max(initial=0) or 1.0
    # The floor keeps places that are no distance apart from hiding each other.
    wanted = np.maximum(np.where(known, distances / longest, 1.2), 0.04)
    weights = 1 / wanted
    weights[landmarks, np.arange(len(landmarks))] = 1e-9

    squares = wanted**2 - (wanted**2).mean(axis=0)
    axes, sizes, _right = np.linalg.svd(
        squares - squares.mean(axis=1)[:, None], full_matrices=False
    )
    angles = _GOLDEN_ANGLE * np.arange(len(wanted))
    points = 0.02 * np.column_stack([np.sin(angles), np.cos(angles)])
    for axis in np.flatnonzero(sizes[:2] > 1e-9):
        start = axes[:, axis] * np.sqrt(sizes[axis] / sizes[0])
        points[:, 1 - axis] += 0.5 * start / np.abs(axes[:, 0]).max() * np.sign(start[0] or 1)

    for _round in range(_ROUNDS):  # stress majorisation, damped since the landmarks move too
        offsets = points[:, None] - points[landmarks]
        stretch = wanted / np.maximum(np.linalg.norm(offsets, axis=2), 1e-9)
        aims = points[landmarks] + offsets * stretch[:, :, None]
        points = (points + (aims * weights[:, :, None]).sum(1) / weights.sum(1)[:, None]) / 2
    scaled: Floats = 100 * (points - points.min(axis=0)) / max(np.ptp(points, axis=0).max(), 1e-9)
    return scaled
