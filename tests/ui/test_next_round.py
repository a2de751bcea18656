import pytest

from reliefplan.aims.plans import plan_for_aim
from reliefplan.analysis.evaluation import outcome_of
from reliefplan.exports import Report
from reliefplan.optimise.control import Control
from reliefplan.storage.bundled import DATA_FOLDER
from tests.ui import visiting
from tests.ui.visiting import press, row, text, type_into, upload, view

EXAMPLES = DATA_FOLDER / "examples"
NEXT = EXAMPLES / "made-up-next-round.csv"
OFFER = "This list shares its places with made-up-villages. Use it as:"


def work(app):
    visit = app.session_state["visit"]
    return visit.workspaces[visit.area_key]


def in_first_round(*, with_roads=False):
    app = upload(view(visiting.start(), "data"), EXAMPLES / "made-up-villages.csv")
    if with_roads:
        upload(app, EXAMPLES / "made-up-paths.osm", box="roads")
    press(app, "Use these villages")
    work(app).scenario = work(app).scenario.with_settings(max_centres=2, must_open=["W4"])
    return view(app, "data")


@pytest.mark.slow
def test_a_list_under_a_new_name_updates_the_area_and_can_be_undone():
    app = in_first_round(with_roads=True)
    first, key = work(app).scenario, app.session_state["visit"].area_key
    upload(app, NEXT)
    assert work(app).scenario is first
    assert row(app, "East Camp") == ["East Camp", "E5", "New", "–", "800"]
    assert row(app, "West Landing")[2:] == ["Up 46%", "1,300", "1,900"]
    assert "Required last round, but no longer a site: West Hill" in text(app)
    press(app, "Update this area")
    second = work(app).scenario
    assert app.session_state["visit"].area_key == key
    assert (second.area.name, second.limits.max_centres) == (first.area.name, 2)
    assert second.area.routes is not None and second.earlier.scenario == first
    press(view(app, "data"), "Undo")
    assert work(app).scenario == first
    press(app, "Update this area")

    assert row(view(app, "compare", "rounds"), "Centres")[1:] == ["1", "2", "2"]
    press(app, "Take this plan")
    assert "Last round's centres" in text(view(app, "explore"))
    assert visiting.centres_on_maps(app) == [1]
    kept = work(app).scenario
    claim = Report(outcome_of(kept, plan_for_aim(kept, None, Control())), None).claim
    assert "were kept" in claim.explanation and "by hand" not in claim.explanation
    press(view(app, "compare", "rounds"), "Open the last round")
    assert work(app).scenario.area.villages == first.area.villages
    assert "W4" in work(app).picked


def test_a_doubt_holds_the_update_until_it_is_answered():
    app = upload(in_first_round(), ("feb.csv", NEXT.read_bytes().replace(b"East Grove", b"Other")))
    assert app.button(key="use-draft").disabled
    type_into(app, "East Grove (id E3, 380 people) is now:", "E3")
    press(app, "Update this area")
    assert work(app).scenario.earlier.village_ids["E3"] == "E3"


def test_the_planner_may_want_a_separate_area():
    app = upload(in_first_round(), NEXT)
    press(type_into(app, OFFER, "other"), "Use these villages")
    assert work(app).scenario.area.name == "made-up-next-round"
    assert work(app).scenario.earlier is None
