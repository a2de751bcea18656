"""Seeded areas that look like the census communes: clustered villages, a few of them large."""

import math

import numpy as np

from reliefplan.model import Area, Site, Village

_KM2_A_VILLAGE = 5.0
_VILLAGES_A_CLUSTER = 12
_KM_A_DEGREE = 111.2


def synthetic_area(villages: int, seed: int = 0) -> Area:
    """Return an area on the equator in which every village is a candidate site."""
    random = np.random.default_rng([seed, villages])
    side_km = math.sqrt(max(villages, 60) * _KM2_A_VILLAGE)
    clusters = random.uniform(0, side_km, (1 + villages // _VILLAGES_A_CLUSTER, 2))
    km = random.choice(clusters, villages) + random.normal(0, 3, (villages, 2))
    people = np.ceil(random.lognormal(6, 1, villages))
    places = [
        Village(str(k + 1), f"Village {k + 1}", people[k], *(km[k] / _KM_A_DEGREE))
        for k in range(villages)
    ]
    return Area(f"Synthetic {villages}", places, [Site.in_village(each) for each in places])
