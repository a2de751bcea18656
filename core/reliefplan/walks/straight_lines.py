"""Walks estimated from straight lines over the Earth. Points are latitude and longitude."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliefplan.model import Site, Village
from reliefplan.model.area import positions
from reliefplan.model.values import Floats, Indices

EARTH_RADIUS_KM = 6371.0088
_BLOCK = 256


@dataclass(frozen=True, eq=False)
class StraightLines:
    villages: Floats
    sites: Floats
    detour: float

    def to_sites(self, sites: Indices) -> Floats:
        return self.detour * great_circle_km(self.villages, self.sites[sites])

    def nearest_sites(self) -> Indices:
        starts, ends = _unit_vectors(self.villages), _unit_vectors(self.sites).T
        blocks = np.array_split(starts, -(-len(starts) // _BLOCK))
        return np.concatenate([(block @ ends).argmax(axis=1) for block in blocks])

    def to_nearest_site(self) -> Floats:
        return self.detour * straight_km(self.villages, self.sites[self.nearest_sites()])


def great_circle_km(origins: Floats, destinations: Floats) -> Floats:
    """Return the distance from each origin (rows) to each destination (columns)."""
    latitude, longitude = np.radians(origins).T[:, :, None]
    to_latitude, to_longitude = np.radians(destinations).T
    haversine = (
        np.sin((to_latitude - latitude) / 2) ** 2
        + np.cos(latitude) * np.cos(to_latitude) * np.sin((to_longitude - longitude) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def _unit_vectors(points: Floats) -> Floats:
    latitude, longitude = np.radians(points).T
    ring = np.cos(latitude)
    return np.stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)], axis=-1)


def points_in_space(points: Floats) -> Floats:
    """Return x, y and z in km, between which short distances are those over the ground."""
    return EARTH_RADIUS_KM * _unit_vectors(points)


def straight_km(points: Floats, others: Floats) -> Floats:
    """Return the distance from each point to its counterpart, or to one other point."""
    chord = np.linalg.norm(_unit_vectors(points) - _unit_vectors(others), axis=-1)
    km: Floats = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))
    return km


def middle(places: Sequence[Village] | Sequence[Site] | Floats) -> Floats:
    """Return the latitude and longitude that most places are near, even across the date line."""
    points = places if isinstance(places, np.ndarray) else positions(places)
    x, y, z = np.median(_unit_vectors(points), axis=0)
    centre: Floats = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    return centre
