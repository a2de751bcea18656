"""Roads on the Data page: when walks are routed, kept, routed again or dropped."""

import pytest

import reliefplan
from reliefplan.readers import Source
from reliefplan.readers.paths.map_file import is_map_of_lines
from reliefplan.ui.pages.data.editor import edited
from tests.examples import EXAMPLES
from tests.maps import table
from tests.readers.files import CLEAN, source
from tests.ui.visiting import start, text, upload, view

ROADS = Source.from_path(EXAMPLES / "made-up-paths.osm")
LINE = '{"type": "LineString", "coordinates": [[-20.05, 0], [-19.95, 0]]}'


def layer(*kinds):
    features = (
        f'{{"type": "Feature", "properties": {{"type": "{kind}"}}, "geometry": {LINE}}}'
        for kind in kinds
    )
    return source(f'{{"type": "FeatureCollection", "features": [{",".join(features)}]}}', "l.json")


def draft_of(app):
    return app.session_state["drafts"].drafts[app.session_state["visit"].area_key]


def in_use(app):
    visit = app.session_state["visit"]
    return visit.workspaces[visit.area_key].scenario


def use(app):
    view(app, "data").button(key="use-draft").click().run()
    return view(app, "data")


def edit(app, **cells):
    changes = {"edited_rows": {0: cells}, "added_rows": [], "deleted_rows": []}
    draft_of(app).edit("villages", edited(draft_of(app).editable("villages"), changes))


@pytest.fixture
def listed():
    return reliefplan.load(EXAMPLES / "made-up-villages.csv").with_settings(budget=100_000)


@pytest.fixture
def app(listed):
    app = view(start(listed), "data")
    draft_of(app).attach_map("roads", ROADS)
    return view(app, "data")


def test_walks_are_shown_with_their_effect_before_they_are_used(app, listed):
    assert (
        "opens West Market and East Fields in place of" in text(app)
        and in_use(app).area.routes is None
    )
    expected = reliefplan.route(listed, EXAMPLES / ROADS.name)
    assert in_use(use(app)).area.routes == expected.area.routes


def test_a_moved_village_is_routed_again_while_the_file_is_at_hand(app):
    before = in_use(use(app)).area.routes
    edit(app, population="5")
    assert in_use(use(app)).area.routes is before
    edit(app, latitude="0.003")
    assert "straight lines. To route" not in text(view(app, "data"))
    assert in_use(use(app)).area.routes not in (None, before)


def test_without_the_file_a_moved_village_is_routed_on_the_kept_map(listed):
    app = view(start(reliefplan.route(listed, EXAMPLES / ROADS.name)), "data")
    edit(app, latitude="0.003")
    assert "straight lines. To route" not in text(view(app, "data"))
    moved = in_use(use(app))
    assert (table(moved) == table(reliefplan.route(moved, EXAMPLES / ROADS.name))).all()
    assert moved.area.routes is not None


def test_a_village_that_moves_off_the_kept_map_says_what_is_lost(listed):
    app = view(start(reliefplan.route(listed, EXAMPLES / ROADS.name)), "data")
    edit(app, latitude="0.4")
    assert "To route them again, drop made-up-paths.osm" in text(view(app, "data"))


def test_a_reach_past_the_routed_range_is_said_and_cured(app):
    visit = use(app).session_state["visit"]
    visit.workspaces[visit.area_key].scenario = in_use(app).with_settings(reach_km=60)
    for page in "explore", "data":
        assert "routed up to 49 km" in text(view(app, page))
    next(button for button in app.button if button.label == "Route again").click().run()
    assert in_use(use(app)).area.routes.reach_km >= 60


def test_roads_of_a_colleague_s_scenario_can_be_removed_for_good(listed):
    app = view(start(reliefplan.route(listed, EXAMPLES / ROADS.name)), "data")
    app.button(key="remove-roads").click().run()
    assert in_use(use(app)).area.routes is None
    assert "Walks follow" not in text(app)


def test_roads_of_another_place_are_refused_and_cannot_be_used():
    app = view(start(), "data")
    draft_of(app).attach_map("roads", ROADS)
    assert "made-up-paths.osm does not cover this area" in text(view(app, "data"))
    assert app.button(key="use-draft").disabled


def test_kinds_of_line_are_the_planner_s_choice(app):
    draft_of(app).attach_map("roads", layer("track", "canal path", "railway"))
    kinds = view(app, "data").multiselect(key="kinds-left-out-en")
    assert "railway" in kinds.value
    kinds.set_value(["track"]).run()
    assert in_use(use(app)).area.routes.source.kinds_left_out == ("track",)


@pytest.mark.parametrize(("name", "kind"), [("l.json", "river"), ("rivières.json", "")])
def test_rivers_dropped_in_the_same_box_are_barriers_and_leave_the_roads(listed, name, kind):
    app = upload(view(start(listed), "data"), (name, layer(kind).data))
    assert f"The rivers of {name} count once" in text(app)
    upload(app, ("river road.json", layer("track").data))
    assert f"paths of river road.json, with the barriers of {name}" in text(app)


def test_a_map_is_told_from_a_list():
    assert is_map_of_lines(ROADS) and is_map_of_lines(layer("track"))
    points = layer("track").data.replace(LINE.encode(), b'{"type":"Point","coordinates":[1,2]}')
    assert not is_map_of_lines(source(points)) and not is_map_of_lines(source(CLEAN))
