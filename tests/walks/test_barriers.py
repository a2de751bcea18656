"""What stops a walk across country, and what does not."""

import math

import numpy as np
import pytest

from reliefplan.presentation.text import route_text
from reliefplan.walks import flow_lines
from reliefplan.walks.straight_lines import straight_km
from tests.maps import RIVER, ROAD, along, km, layer, osm, table, walk

# Two tracks stop 300 m short of each other, and the way round is 3 km to the north.
ENDS = (0, 0), (4, 0)
TRACKS = (ROAD, (1.85, 0), (0, 0), (0, 3), (4, 3)), (ROAD, (4, 3), (4, 0), (2.15, 0))
GAP = (1.85, 0), (2.15, 0)
ACROSS, ROUND = km(3.7 + 1.3 * 0.3), km(10)
LAKE = {"natural": "water"}


def box(west, south, east, north):
    return (west, south), (east, south), (east, north), (west, north), (west, south)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"natural": "cliff"}, ROUND),
        ({"natural": "arete"}, ROUND),
        ({"barrier": "wall"}, ROUND),
        ({"barrier": "fence"}, ROUND),
        ({"barrier": "Fence"}, ROUND),
        ({"barrier": "barbed_wire"}, ROUND),
        ({"barrier": "retaining_wall"}, ROUND),
        ({"barrier": "kerb"}, ACROSS),
        ({"waterway": "ditch"}, ACROSS),
        ({"power": "line"}, ACROSS),
    ],
    ids=str,
)
def test_cliffs_and_walls_stop_a_stretch(tags, expected):
    lines = *TRACKS, (tags, (2, -2), (2, 2))
    assert walk(ENDS, osm(*lines)) == walk(ENDS, layer(*lines)) == expected


def test_a_place_leaves_its_yard_by_the_path_or_else_by_a_gate_that_is_not_mapped():
    road, yard = (
        (ROAD, (-9, 0), (9, 0), (9, 1), (0, 1)),
        ({"barrier": "wall"}, *box(-0.1, 0.1, 0.1, 0.3)),
    )
    assert walk([(0, 0.2), (4, 0)], osm(road, yard)) == km(1.3 * 0.2 + 4)
    assert walk([(0, 0.2), (4, 0)], osm(road, yard, (ROAD, (0, 0.2), (0, 1)))) == km(15.8)


@pytest.mark.parametrize(
    "water",
    [
        [(LAKE, *box(1.5, -2, 2.5, 2))],
        [({"waterway": "riverbank"}, *box(1.5, -2, 2.5, 2)[::-1])],
        [({"natural": "coastline"}, (1.5, -9), (1.5, 2), (2.5, 2), (2.5, -9))],
        [(LAKE, (2.5, -9), (2.5, 2), (1.5, 2), (1.5, -9))],
        [({"route": "ferry"}, *GAP)],
    ],
    ids=["lake", "river", "bay", "clipped lake", "only the ferry"],
)
def test_nobody_walks_from_jetty_to_jetty(water):
    assert walk(ENDS, osm(*TRACKS, *water)) == walk(ENDS, layer(*TRACKS, *water)) == ROUND
    assert walk(GAP, osm(*TRACKS, *water)) > 2


def test_an_outline_with_no_tags_may_be_a_lake_or_an_island():
    assert walk(ENDS, osm(*TRACKS), layer(({}, *box(1.5, -2, 2.5, 2)), polygons=True)) == ROUND
    assert walk(ENDS, osm(*TRACKS), layer(({}, *box(-1, -1, 5, 4)), polygons=True)) == ACROSS


@pytest.mark.parametrize("turn", [1, -1])
def test_an_island_held_as_a_polygon_has_land_inside_it(turn):
    def island(*sides):
        return layer(({"natural": "coastline"}, *box(*sides)[::turn]), polygons=True)

    assert walk(ENDS, osm(*TRACKS), island(-1, -1, 5, 4)) == ACROSS
    assert walk(ENDS, osm(*TRACKS), island(2, -1, 5, 4)) == ROUND


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize("as_relation", [True, False])
def test_a_place_comes_ashore_from_a_lake_that_the_map_cuts_off(turn, as_relation):
    shore = [(-9, -0.5), (0, -0.4), (9, -0.5)][::turn]
    lake = ({} if as_relation else LAKE), *shore
    extract = osm((ROAD, (-5, 0), (5, 0)), lake, lakes=[(2, 99)] * as_relation)
    assert walk([(0, -0.45), (4, 0)], extract) == pytest.approx(1.3 * 0.45 + 4, abs=0.01)


def test_a_place_comes_ashore_on_its_own_side_though_a_path_is_nearer_on_the_other():
    extract = osm((ROAD, (-2, 0), (-2, 3), (1.1, 3), (1.1, 0)), (LAKE, *box(0, -9, 1, 2.9)))
    assert walk([(0.03, 0), (1.1, 0)], extract) == km(1.3 * 2.03 + 9.1)


@pytest.mark.parametrize(
    "tags",
    [
        {"tunnel": "yes"},
        {"tunnel": "passage"},
        {"location": "underground"},
        {"bridge": "viaduct"},
        {"bridge": "yes", "layer": "1"},
    ],
    ids=str,
)
def test_a_tunnel_or_viaduct_is_entered_only_at_its_ends(tags):
    halves = [(ROAD | tags, (x, 0), (2, 0)) for x in (0, 4)]
    above = ROAD, (0, 0), (0, 3), (2, 3), (2, 0.1)
    for read in osm, layer:
        walks = table(along([(2, 0.1), (4, 0), (0, 0)], read(*halves, above)))
        assert (walks[0, 1], walks[1, 2]) == km((2.9 + 2 + 3 + 4, 4))


def test_nobody_walks_over_the_hill_in_place_of_a_tunnel_that_bars_walkers():
    assert walk(ENDS, osm(*TRACKS, (ROAD | {"tunnel": "yes", "foot": "no"}, *GAP))) == ROUND


def test_a_footbridge_that_no_path_leads_to_is_used():
    bridge = {"highway": "footway", "bridge": "yes", "layer": "1"}, (1.95, 0), (2.05, 0)
    assert walk(ENDS, osm(*TRACKS, bridge, (RIVER, (2, -9), (2, 9)))) == km(3.8 + 1.3 * 0.2)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "primary", "bridge": "destroyed"},
        {"highway": "track", "bridge": "yes", "collapsed": "yes"},
        {"highway": "track", "bridge": "yes", "damage": "destroyed"},
        {"highway": "track", "smoothness": "impassable"},
        {"highway": "track", "status": "impassable"},
        {"highway": "track", "status": "closed"},
        {"highway": "track", "damage": "flood;totally destroyed"},
        {"highway": "track", "condition": "détruit"},
        {"highway": "track", "bridge": "demolished"},
        {"destroyed:highway": "primary"},
        {"highway": "track", "destroyed:bridge": "yes"},
    ],
    ids=str,
)
def test_a_ruined_way_is_closed_and_listed_even_with_no_river_on_the_map(tags):
    for read in osm, layer:
        scenario = along(ENDS, read(*TRACKS, (tags | {"name": "Old Bridge"}, *GAP)))
        assert table(scenario)[0, 1] == ROUND
        (closed,) = scenario.area.routes.source.closed_ways
        assert (
            f"Old Bridge (“{closed.kind}”) at 0.00000, 30.01799"
            in route_text.trust_warnings(scenario)[0]
        )


def test_a_closed_way_can_be_reopened_and_a_rough_or_rebuilt_one_is_open():
    broken = ROAD | {"bridge": "collapsed"}, *GAP
    assert walk(ENDS, osm(*TRACKS, broken), walk_on="bridge=collapsed") == km(4)
    for tags in (
        {"smoothness": "impassable", "foot": "yes"},
        {"destroyed:bridge": "yes", "ford": "yes"},
        {"collapsed": "no"},
    ):
        assert walk(ENDS, osm(*TRACKS, (ROAD | tags, *GAP))) == km(4)


def test_the_far_side_of_the_only_bridge_is_cut_off_however_short_its_track():
    ways = (
        (ROAD, (-9, 0), (1.85, 0)),
        (ROAD | {"bridge": "collapsed"}, *GAP),
        (ROAD, (2.15, 0), (3, 0)),
    )
    assert walk([(0, 0), (3, 0)], osm(*ways)) == math.inf


@pytest.mark.parametrize("far_bank", [[(ROAD, (0.3, 0), (2, 0), (2, 5))], [(ROAD, (2, 0), (2, 5))]])
def test_a_road_that_strays_over_the_rivers_line_is_no_bridge(far_bank):
    def to_far_bank(stray_km, tags=ROAD):
        up_to = ROAD, (-0.1, -2), (-0.1, -0.3), (stray_km, -0.2)
        on = tags, (stray_km, -0.2), (stray_km, 0.2), (-0.1, 0.3)
        rest = ROAD, (-0.1, 0.3), (-0.1, 5), (2, 5)
        return walk(
            [(-0.1, -2), (0.3, 0)], osm(up_to, on, rest, *far_bank, (RIVER, (0, -9), (0, 9)))
        )

    assert to_far_bank(0.02) > 15
    assert to_far_bank(0.02, ROAD | {"ford": "yes"}) < 3
    assert to_far_bank(0.15) < 3


def test_a_road_that_strays_over_a_cliffs_line_is_no_way_down():
    top = ROAD, (-0.1, -2), (-0.1, -0.3), (0.02, -0.2), (0.02, 0.2), (-0.1, 0.3), (-0.1, 5), (2, 5)
    below, cliff = (ROAD, (0.3, 0), (2, 0), (2, 5)), ({"natural": "cliff"}, (0, -9), (0, 9))
    assert walk([(-0.1, -2), (0.3, 0)], osm(top, below, cliff)) > 15


def test_an_islands_coast_may_run_either_way_round():
    for turn in 1, -1:
        coast = {"natural": "coastline"}, *box(-1, -1, 5, 1)[::turn]
        assert walk([(0, 0.3), (0.4, 0.3)], layer((ROAD, *ENDS), coast)) == km(1.3 * 0.4)


def test_a_step_goes_round_the_head_of_a_stream():
    extract = osm((ROAD, (-9, 0), (9, 0)), ({"waterway": "stream"}, (-20, 0.3), (0.4, 0.3)))
    scenario = along([(0, 0.6), (4, 0)], extract, off_path_km=0)
    assert table(scenario)[0, 1] < 1.3 * (0.5 + 0.3) + 3.6 + 0.03


def test_a_step_finds_its_way_out_of_a_bend_and_is_drawn_so():
    turn = np.radians(np.arange(130, 411, 4))
    bend = (-30, 9), *zip(0.3 * np.cos(turn), 0.6 + 0.3 * np.sin(turn), strict=True)
    scenario = along([(0, 0.5), (4, 0)], osm((ROAD, (-5, 0), (9, 0)), (RIVER, *bend)))
    assert 5.32 < table(scenario)[0, 1] < 5.4  # 5.32 with no room kept from the bank
    line = np.array(flow_lines(scenario.area, [0], [1])[0])
    assert len(line) > 3 and straight_km(line[:-1], line[1:]).sum() > 4.5


@pytest.mark.parametrize("seed", range(3))
def test_on_a_thin_map_no_walk_is_longer_than_with_no_map(seed):
    places = np.random.default_rng(seed).uniform(0, 12, (80, 2))
    roads = osm((ROAD, (0, -9), (0, 40), (9, 40), (9, -9)))
    straight = np.hypot(*(places[:, None] - places).T)
    walks = table(along(places, roads))
    assert (walks <= 1.3 * straight + 0.002).all() and (walks >= straight - 0.002).all()


def test_far_neighbours_with_scraps_of_path_walk_straight_unless_water_parts_them():
    places = (0, 5), (1.5, 5)
    ways = (ROAD, (-9, 0), (9, 0)), *((ROAD, (x, 5), (x, 5.2)) for x in (0, 1.5))
    assert walk(places, osm(*ways)) == km(1.3 * 1.5)
    assert walk(places, osm(*ways, (RIVER, (0.7, -9), (0.7, 30)))) == km(1.3 * 10 + 1.5)


def test_far_neighbours_go_round_a_stream_that_ends_near_them():
    extract = osm((ROAD, (-9, 0), (9, 0)), (RIVER, (0.4, -9), (0.4, 5.3)))
    assert walk([(0, 5), (0.8, 5)], extract) == pytest.approx(1.3, abs=0.05)


def test_one_far_hamlet_in_a_well_mapped_valley_opens_no_way_over_the_hill():
    valleys = osm((ROAD, (0, 0), (0, 9)), (ROAD, (0, 9), (3, 9)), (ROAD, (3, 9), (3, 0)))
    places = (0, 0), (3, 0), (1.2, 0), *((0, y) for y in range(1, 9))
    assert walk(places, valleys) == km(21)


def test_no_warning_advises_longer_stretches():
    hairpin = osm((ROAD, (0, 0), (0, 3), (4, 3), (4, 0)))
    (warning,) = route_text.trust_warnings(along(ENDS, hairpin))
    assert "steep country" in warning and "longer stretches" not in warning


def test_a_place_between_two_streams_walks_up_to_the_road_that_crosses_them():
    streams = (RIVER, (1, 0), (0, 0.2), (-9, 0.2)), (RIVER, (9, 0), (1, 0), (0, -0.2), (-9, -0.2))
    road = ROAD, (4, 0.6), (-3, 0.6), (-3, -0.6)
    scenario = along([(0, 0), (4, 0.6)], osm(road, *streams))
    assert table(scenario)[0, 1] == pytest.approx(1.3 * 3 + 0.6 + 7, abs=0.3)
