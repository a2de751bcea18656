"""Whether a grid's values are the people in each cell. A GeoTIFF seldom says."""

from typing import NamedTuple

import numpy as np

from reliefplan.language import _, number
from reliefplan.model.values import Floats
from reliefplan.readers.findings import Question, people_text
from reliefplan.readers.vocabulary import mentions

_NAMES_DENSITY = r"\w*densi\w*|dens|pd|per (sq )?km|km 2"
_NAMES_HEIGHT = r"dem|dtm|dsm|mnt|srtm|elev\w*|altitude|heights?|slope|m$|met(re|er)s?"
# People for each km²: less than any town has, more than most cities, and more than any region.
_SMALL_TOWN, _CITY, _CROWDED_REGION = 200, 15_000, 3000
_REGION_KM2 = 1000
_COARSE_KM2 = 4
_ENOUGH_CELLS = 300
_HIGHEST_METRES = 9000


class GridSample(NamedTuple):
    neighbours: Floats
    """The values of some cells, each with that of the cell beside it."""
    total: float
    fullest: float
    cells: int
    cells_with_people: int
    cell_km2: float


def check_meaning(file: str, labels: str, sample: GridSample) -> None:
    """Raises a Question if the values look like heights or like people for each km²."""
    if mentions(_NAMES_HEIGHT, labels) or _look_like_heights(sample):
        message = _(
            "The values of {file} look like heights, and not like people. If they are, use a "
            "population grid instead. If not, say what they count."
        )
    elif abs(sample.cell_km2 - 1) > 0.02 and (
        mentions(_NAMES_DENSITY, labels) or _look_like_densities(sample)
    ):
        message = _(
            "The values of {file} may be people for each km², and not people in each cell. Say "
            "which they are."
        )
    else:
        return
    details = [
        _("As people in each cell, they add up to {people}.", people=people_text(sample.total)),
        _(
            "As people for each km², in cells of {area} km², they add up to about {people}.",
            area=number(sample.cell_km2, 3 if sample.cell_km2 < 10 else 0),
            people=people_text(float(f"{sample.total * sample.cell_km2:.2g}")),
        ),
    ]
    raise Question(message.format(file=file), "grid_values", "people|density", details)


def _look_like_densities(sample: GridSample) -> bool:
    """Taken as counts, densities leave large cells nearly empty, and crowd small ones."""
    if sample.cell_km2 > _COARSE_KM2:
        return sample.fullest / sample.cell_km2 < _SMALL_TOWN
    settled_km2 = sample.cells_with_people * sample.cell_km2
    is_settled_all_over = settled_km2 > _REGION_KM2 and sample.cells_with_people > sample.cells / 2
    limit = _CROWDED_REGION if is_settled_all_over else _CITY
    return sample.cell_km2 < 0.5 and settled_km2 > 1 and sample.total / settled_km2 > limit


def _look_like_heights(sample: GridSample) -> bool:
    """Ground rises gently and lies everywhere, while people crowd into a few cells."""
    values, beside = sample.neighbours.T
    if len(set(values[values < 0].tolist())) > 5:
        return True
    values, beside = values[values > 0], beside[values > 0]
    if len(values) < _ENOUGH_CELLS or sample.fullest > _HIGHEST_METRES:
        return False
    usual, ordered = np.median(values), np.sort(values)
    is_smooth = np.median(np.abs(values - beside)) < 0.25 * values.std()
    is_even = ordered[-len(values) // 10 :].sum() < 0.33 * ordered.sum()
    is_odd_for_people = not (values % 1).any() or usual / sample.cell_km2 > 500
    return bool(usual >= 20 and is_smooth and is_even and is_odd_for_people)
