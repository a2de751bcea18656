"""A grid's places are numbered by size, so a new grid gives their numbers to other places."""

from dataclasses import replace

import pytest

from reliefplan.analysis.matching import km_apart
from reliefplan.model import Area, Scenario, Site, Village
from reliefplan.model.area import Estimate
from reliefplan.planning.updating import NewList, matchings, updated
from reliefplan.readers import ReadOptions
from reliefplan.ui.pages.data.kept_settings import carry_over


def from_grid(*longitudes):
    villages = [
        Village(str(rank), f"West {rank}", 1000 - rank, 0, longitude)
        for rank, longitude in enumerate(longitudes, start=1)
    ]
    sites = list(map(Site.in_village, villages))
    return Area("Grid", villages, sites, estimate=Estimate("grid.tif", "grid"))


# The second and third swap ranks, one moves by 550 m, and the last is replaced by one far away.
BEFORE, AFTER = from_grid(0, 0.1, 0.2, 0.3, 0.4), from_grid(0, 0.2, 0.105, 0.3, 0.5)
SCENARIO = Scenario(BEFORE).with_settings(must_open=["2"], exclude=["5"])


def as_next_round(area):
    new = NewList(area, ReadOptions(), {"id"})
    return updated(SCENARIO, new, matchings(BEFORE, new))


def test_places_are_matched_by_position_and_none_is_in_doubt():
    found = matchings(BEFORE, NewList(AFTER, ReadOptions(), {"id"})).villages
    assert (found.ids, found.doubts) == ({"1": "1", "2": "3", "3": "2", "4": "4"}, ())


@pytest.mark.parametrize("change", [as_next_round, lambda area: carry_over(SCENARIO, area)[0]])
def test_a_site_s_rule_stays_on_its_spot(change):
    limits = change(AFTER).limits
    assert (limits.must_open, limits.exclude) == (("3",), ())
    assert km_apart(BEFORE.sites[1], AFTER.sites[2]) < 1


def test_counted_camps_with_such_names_keep_their_identity_when_they_move():
    before, after = (replace(a, estimate=None) for a in (BEFORE, from_grid(0, 0.1, 0.2, 0.3, 0.5)))
    assert matchings(before, NewList(after, ReadOptions(), {"id"})).villages.ids["5"] == "5"
