"""The Data page's work in progress, without a browser."""

from dataclasses import replace

import pytest
import streamlit as st

from reliefplan.model import PinnedPlan, Scenario
from reliefplan.planning.routing import routed, unrouted
from reliefplan.storage.bundled import bundled_area
from reliefplan.storage.scenario_file import scenario_to_json
from reliefplan.ui import state
from reliefplan.ui.pages.data import open_drafts
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.editor import edited
from reliefplan.ui.pages.data.kept_settings import carry_over
from tests.maps import ROAD, osm, scenario_at
from tests.readers.files import CLEAN, FIXTURES, VILLAGES, read, source, with_column
from tests.readers.matrices.test_distances import GRID, KM, LISTED
from tests.readers.places.test_lists import SCHOOLS


@pytest.fixture(autouse=True)
def new_visitor(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def draft_of(text):
    return Draft("list", {"villages": source(text)})


def edit(draft, cells=None, added=(), deleted=()):
    changes = {"edited_rows": cells or {}, "added_rows": added, "deleted_rows": deleted}
    draft.edit("villages", edited(draft.editable("villages"), changes))
    return draft.attempt().reading


def upload(slot, name, text):
    open_drafts.take(slot, name, text.encode())
    return open_drafts.shown_draft()


def use():
    draft = open_drafts.shown_draft()
    open_drafts.use(draft, open_drafts.proposed(draft.attempt().reading.area)[0])


@pytest.mark.parametrize(
    "area",
    [
        bundled_area("koul"),
        bundled_area("mbayene"),
        read(CLEAN, SCHOOLS).area,
        read(LISTED, None, GRID).area,
    ],
    ids=lambda area: area.name,
)
def test_an_area_comes_back_unchanged_from_its_tables(area):
    assert edit(Draft.of(Scenario(area).problem)).area == area


def test_bad_rows_stay_bad_until_they_are_corrected():
    draft = draft_of(with_column("cost", ["cheap", *[""] * 5]).replace("14.7875", "north"))
    assert [row.row for row in edit(draft, {1: {"name": "Darou"}}).skipped] == [2, 4]
    reading = edit(draft, {0: {"cost": None}, 2: {"latitude": "14°47'15\"N"}})
    assert reading.area.villages == (VILLAGES[0], replace(VILLAGES[1], name="Darou"), *VILLAGES[2:])


def test_a_shifted_row_is_not_let_in_by_another_edit():
    assert len(edit(draft_of(CLEAN.replace("1240", "1,040"))).skipped) == 1


def test_rows_can_be_added_and_removed():
    new = {"id": "200", "population": "1 500", "latitude": "14,8", "longitude": "-16,9"}
    area = edit(draft_of(CLEAN), {1: {"candidate": False}}, [new, {}], [0]).area
    assert list(area.site_index) == ["013", "020", "021", "105", "200"]
    assert (len(area.villages), area.villages[-1].population) == (6, 1500)


def test_answers_are_not_applied_twice_to_an_edited_table():
    draft = draft_of(CLEAN.replace("latitude,longitude", "longitude,latitude"))
    draft.swap("villages")
    assert edit(draft).area.villages == VILLAGES
    draft.swap("villages")
    assert draft.attempt().reading.area.villages[0].latitude == -16.9125

    projected = draft_of((FIXTURES / "messy" / "projected.csv").read_bytes())
    projected.answer(crs="31028")
    assert projected.attempt().reading.area == edit(projected).area


def test_new_sites_never_inherit_old_distances():
    draft = Draft.of(Scenario(bundled_area("mbayene")).problem)
    draft.attach("sites", source("id,capacity\n1,500\n2,500\n"))
    assert "Add distances to the new ones" in str(draft.attempt().error)


def test_only_the_settings_that_still_apply_are_kept():
    before = Scenario(read(CLEAN).area, pinned=[PinnedPlan("A", ["007"]), PinnedPlan("B", ["013"])])
    before = before.with_settings(budget=9, need=2, must_open=["007", "012"], exclude=["013"])
    area = read(CLEAN.replace("007,Kër Amadú,1240,14.8125", "007,Elsewhere,5,14.9")).area
    after, losses = carry_over(before, area)
    assert (after.budget, after.limits.must_open, after.limits.exclude) == (9, ("012",), ("013",))
    assert [plan.name for plan in after.pinned] == ["B"]
    assert "Kër Amadú" in losses[0] and losses[1].endswith("A.")


def test_routed_walks_outlast_an_edit_or_their_loss_is_named():
    before = routed(scenario_at((0, 0), (4, 0)), osm((ROAD, (0, 0), (4, 0))))
    bare = unrouted(before).area
    after, losses = carry_over(before, replace(bare, name="Edited"))
    assert after.area.routes is before.area.routes and not losses
    moved = replace(bare, villages=[replace(each, latitude=1) for each in bare.villages])
    after, losses = carry_over(before, moved)
    assert after.area.routes is None and "go back to straight lines" in losses[0]


def test_a_new_area_keeps_the_assumptions_but_a_corrected_one_keeps_all():
    state.change(need=2, max_centres=3)
    upload("villages", "a.csv", CLEAN)
    use()
    assert (
        state.current_scenario().setting("need"),
        state.current_scenario().setting("max_centres"),
    ) == (2, None)
    state.change(budget=77)
    upload("villages", "b.csv", CLEAN.replace("1240", "1300"))
    use()
    assert state.current_scenario().budget == 77


def test_a_failed_upload_loses_nothing():
    draft = upload("villages", "a.csv", LISTED)
    upload("distances", "walks.csv", GRID)
    edit(draft, {0: {"population": "7"}})
    for slot, text in ("villages", ""), ("sites", "%PDF"), ("distances", "id,9\n9,0\n"):
        assert upload(slot, "bad.csv", text) is draft
    assert len(state.visit().complaints) == 3
    assert upload("villages", "unclear.csv", "a,b\nc,d\n").attempt().error
    open_drafts.discard()
    area = open_drafts.shown_draft().attempt().reading.area
    assert (area.villages[0].population, area.distances_km.tolist()) == (7, KM)


def test_distances_follow_a_corrected_list_but_not_another():
    upload("villages", "a.csv", LISTED)
    upload("distances", "walks.csv", GRID)
    assert "distances" in upload("villages", "a.csv", LISTED.replace("1240", "9")).sources
    assert "distances" not in upload("villages", "b.csv", CLEAN).sources


def test_another_list_or_a_scenario_is_another_area_but_a_corrected_list_is_not():
    upload("villages", "a.csv", CLEAN)
    use()
    first = state.visit().area_key
    upload("villages", "a.csv", CLEAN.replace("1240", "1300"))
    use()
    mine, draft = state.current_scenario(), open_drafts.shown_draft()
    assert (state.visit().area_key, mine.area.villages[0].population) == (first, 1300)
    upload("villages", "b.csv", CLEAN)
    use()
    upload("villages", "other.json", scenario_to_json(Scenario(bundled_area("mbayene"))))
    assert open_drafts.shown_draft().name == state.current_scenario().area.name == "Mbayene"
    assert len(state.visit().workspaces.keys() - {"koul"}) == 3
    state.visit().area_key = first
    assert (state.current_scenario(), open_drafts.shown_draft()) == (mine, draft)
