"""A colour for each centre of a registered plan, unlike those of its neighbours."""

import numpy as np

from reliefplan.model import Flows
from reliefplan.presentation.maps.place_positions import positions_on_map

# Paul Tol's "muted" scheme and one of his oranges, which suit the common colour blindnesses.
_PALETTE = (
    *("#332288", "#ee7733", "#117733", "#88ccee", "#882255"),
    *("#ddcc77", "#aa4499", "#44aa99", "#cc6677", "#999933"),
)


def centre_colours(flows: Flows) -> dict[int, str]:
    """Give each centre, by its place in the list of sites, the colour used farthest from it."""
    spots = positions_on_map(flows.problem.area).sites[flows.open_sites]
    to_nearest_use = np.full((len(spots), len(_PALETTE)), np.inf)
    colours = {}
    for place, site in enumerate(flows.open_sites.tolist()):
        chosen = int(to_nearest_use[place].argmax())
        colours[site] = _PALETTE[chosen]
        apart = np.linalg.norm(spots - spots[place], axis=1)
        to_nearest_use[:, chosen] = np.minimum(to_nearest_use[:, chosen], apart)
    return colours
