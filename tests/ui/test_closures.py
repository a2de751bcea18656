"""Closures in the app. tests/browser/test_roads.py has the click on the map itself."""

from dataclasses import replace

import pytest

import reliefplan
from reliefplan.planning.routing import closures_of
from reliefplan.ui.background import closing
from tests.examples import EXAMPLES
from tests.ui.test_roads import edit, in_use, use
from tests.ui.visiting import press, start, text, upload, view

BRIDGE = EXAMPLES / "made-up-closures.csv"


@pytest.fixture(scope="module")
def routed():
    listed = reliefplan.load(EXAMPLES / "made-up-villages.csv")
    one_centre = listed.with_settings(aim="sized", registered=True, max_centres=1, max_walk_km=25)
    return reliefplan.route(one_centre, EXAMPLES / "made-up-paths.osm")


@pytest.fixture
def app(routed):
    app = view(view(start(routed), "data"), "explore", "closures")
    return upload(app, BRIDGE, box="closures")


def closure_names(app):
    return [each.name for each in closures_of(in_use(app)).closed]


def test_a_file_of_closures_says_who_is_cut_off_and_what_changed(app):
    assert "Cut off by the closures: 2,260 people" in text(app)
    assert text(app).count("People who get nothing go from 0 to 2,260.") == 2  # last, and in all


def test_a_closure_is_reopened_or_undone(app, routed):
    assert in_use(press(app, "Reopen")).area == routed.area
    assert "People who get nothing go from 2,260 to 0." in text(app)
    assert closure_names(press(app, "Undo")) == ["The bridge"]
    assert "go from 2,260 to 0" not in text(app)
    assert in_use(press(app, "Undo")).area == routed.area


def test_the_data_page_never_takes_closures_back(app):
    assert "Closed: The bridge" in text(view(app, "data"))
    assert closure_names(use(app)) == ["The bridge"]
    edit(app, latitude="0.003")
    assert closure_names(use(app)) == ["The bridge"]
    upload(app, EXAMPLES / "made-up-paths.osm")
    assert closure_names(use(app)) == ["The bridge"]
    press(app, "Remove made-up-paths.osm")
    assert "The closures are dropped with them." in text(app)


def test_the_next_round_keeps_the_closures(app):
    upload(view(app, "data"), EXAMPLES / "made-up-next-round.csv")
    after = in_use(use(app))
    assert after.earlier is not None and closure_names(app) == ["The bridge"]


def test_a_bad_file_changes_nothing(app):
    before = in_use(app)
    assert "b.csv is not a GIS layer" in text(upload(app, ("b.csv", b"a\n1\n"), box="closures"))
    assert in_use(app) is before


def test_a_file_that_is_dropped_while_another_is_routed_adds_to_it(app, monkeypatch):
    with monkeypatch.context() as slowly:
        slowly.setattr(closing, "carry_out", lambda: False)
        for name in "AB":
            rows = f"name,lat,lon\n{name},0.01,-20.03\n"
            upload(app, (f"{name}.csv", rows.encode()), box="closures")
    assert closure_names(view(app, "explore", "closures")) == ["The bridge", "A", "B"]


def test_sites_in_a_flood_can_be_excluded_at_once(routed):
    ring = "[[-19.98, -0.02], [-19.96, -0.02], [-19.96, 0], [-19.98, 0], [-19.98, -0.02]]"
    flood = "flood.geojson", f'{{"type": "Polygon", "coordinates": [{ring}]}}'.encode()
    app = view(start(routed.with_settings(max_centres=3)), "explore", "closures")
    assert "Exclude them unless they can work: East Fields" in text(
        upload(app, flood, box="closures")
    )
    assert in_use(press(app, "Exclude the sites in closed areas")).limits.exclude == ("E2",)


def test_walks_that_kept_no_map_say_how_to_get_one(routed):
    routes = routed.area.routes
    older = replace(routes, map=None, source=replace(routes.source, kinds=()))
    app = view(
        start(replace(routed, area=replace(routed.area, routes=older))), "explore", "closures"
    )
    assert "route them again with made-up-paths.osm" in text(app)
