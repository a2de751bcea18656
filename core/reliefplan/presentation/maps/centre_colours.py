"""A colour for each centre of a registered plan, unlike those of its neighbours."""

import numpy as np

from reliefplan.model import Flows
from reliefplan.presentation.maps.place_positions import positions_on_map

# Paul Tol's "muted" scheme and one of his oranges, which suit the common colour blindnesses.
_PALETTE = (
    *("#332288", "#ee7733", "#117733", "#88ccee", "#882255"),
    *("#ddcc77", "#aa4499", "#44aa99", "#cc6677", "#999933"),
)
_APART = 12
"""So many centres must be nearer to a centre than the next one of its colour."""


def centre_colours(flows: Flows) -> dict[int, str]:
    """Return each centre's colour, by its place in the list of sites.

    A site has a colour of its own, so that it keeps it from plan to plan. If one of its nearest
    centres has that already, it takes the colour that is used farthest from it.
    """
    sites = flows.open_sites
    spots = positions_on_map(flows.problem.area).sites[sites]
    to_nearest_use = np.full((len(spots), len(_PALETTE)), np.inf)
    colours: dict[int, str] = {}
    for only_own in True, False:
        for place, site in enumerate(sites.tolist()):
            if site in colours:
                continue
            apart = np.linalg.norm(spots - spots[place], axis=1)
            chosen = site % len(_PALETTE) if only_own else int(to_nearest_use[place].argmax())
            if only_own and (apart < to_nearest_use[place, chosen]).sum() < min(len(sites), _APART):
                continue
            colours[site] = _PALETTE[chosen]
            to_nearest_use[:, chosen] = np.minimum(to_nearest_use[:, chosen], apart)
    return colours
