import numpy as np
import pytest

import reliefplan
from reliefplan.model.area import positions
from reliefplan.presentation.maps.centre_colours import centre_colours

KOUL = reliefplan.load("koul-all")
IDS = list(KOUL.area.site_index)


def colours(sites):
    return centre_colours(reliefplan.evaluate(KOUL, [IDS[site] for site in sites]))


def test_centres_keep_their_colours_when_another_opens_or_closes():
    before, after = colours([3, 15, 27, 48]), colours([1, 3, 27, 48])
    assert all(before[site] == after[site] for site in (3, 27, 48))


@pytest.mark.parametrize("count", [6, 10, 25, 83])
def test_no_centre_has_the_colour_of_its_nearest_neighbours(count):
    sites = np.sort(np.random.default_rng(count).choice(len(IDS), count, replace=False))
    found, spots = colours(sites), positions(KOUL.area.sites)[sites]
    assert len(set(found.values())) == min(count, 10)
    for site, spot in zip(sites, spots, strict=True):
        nearest = sites[np.linalg.norm(spots - spot, axis=1).argsort()[:3]]
        assert [found[each] for each in nearest].count(found[site]) == 1
