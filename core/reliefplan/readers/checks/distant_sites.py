"""A list of sites often covers more than the villages do. Its distant sites are no mistake."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from reliefplan.language import listing, ngettext, number
from reliefplan.model import Problem, Site
from reliefplan.model.area import positions
from reliefplan.model.values import Floats
from reliefplan.readers.findings import Finding
from reliefplan.walks import are_estimated, walks_of
from reliefplan.walks.straight_lines import StraightLines, great_circle_km

NEAREST_CENTRE_KM = 15.0
"""How far people walk in the nearest-centre model, whatever the reach."""
_NEIGHBOURS = 3
_BLOCK = 256


def have_neighbours(sites: Sequence[Site], within_km: float) -> np.ndarray:
    """Return whether each site lies among others of its list, as a mistyped position does not."""
    points = positions(sites)
    counts = [
        (great_circle_km(points[start : start + _BLOCK], points) <= within_km).sum(axis=1)
        for start in range(0, len(points), _BLOCK)
    ]
    return np.concatenate([np.empty(0), *counts]) > _NEIGHBOURS


def sites_set_aside(problem: Problem) -> list[Finding]:
    """Say which sites nobody can reach. They stay in the area, as the reach may yet be raised."""
    area = problem.area
    if all(site.village is not None for site in area.sites):
        return []
    reach_km = max(problem.assumptions.reach_km, NEAREST_CENTRE_KM)
    distant = list(compress(area.sites, _to_nearest_village(problem) > reach_km))
    if not distant:
        return []
    message = ngettext(
        "{count} candidate site is set aside, as no village is within {km} km of it: {places}.",
        "{count} candidate sites are set aside, as no village is within {km} km of them: {places}.",
        len(distant),
        km=number(reach_km, 1),
        places=listing((site.name or site.id for site in distant), most=3),
    )
    return [Finding(message)]


def _to_nearest_village(problem: Problem) -> Floats:
    area = problem.area
    if are_estimated(area):
        ends = positions(area.sites), positions(area.villages)
        return StraightLines(*ends, problem.assumptions.detour).to_nearest_site()
    blocks = np.array_split(np.arange(len(area.sites)), -(-len(area.sites) // _BLOCK))
    return np.concatenate([walks_of(problem).to_sites(block).min(axis=0) for block in blocks])
