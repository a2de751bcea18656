"""Work is there again after a reload, for its own browser alone."""

import shutil

from reliefplan.planning.routing import routed
from reliefplan.storage.kept_work import packing
from reliefplan.storage.kept_work.database import store_path
from reliefplan.ui import state
from reliefplan.ui.keeping import area_versions
from reliefplan.ui.pages.data import open_drafts
from tests.maps import ROAD, osm, scenario_at
from tests.readers.files import FIXTURES, with_column
from tests.ui.keeping.planning import (
    SECRET,
    change,
    own_names,
    people_on_data_page,
    pin,
    pins,
    retype,
    upload,
    use,
    with_own_area,
)


def bytes_in(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


def test_all_of_an_own_area_returns_at_its_address_and_at_the_bare_one(new_tab):
    tab = with_own_area(new_tab())
    change(tab, budget=77, need=2, exclude=["013"], currency="<F>")
    pin(tab, "Mine")
    with tab:
        state.pick(("012", "007"), [5, 6])
        work = state.workspace()
        work.tiles, work.far_km = True, 3.0
    retype(tab, "7")
    assert set(tab.address) == {"area", "lang"} and "camps" not in str(tab.address)
    for again in tab.reloaded(), new_tab(), new_tab(area="own"):
        assert again.look() == work and again.address == tab.address
        assert people_on_data_page(again)[0] == 7
        assert not again.kept.news and not again.kept.failures


def test_a_list_that_is_not_in_use_yet_returns_with_its_answers_and_edits(new_tab):
    tab = new_tab()
    upload(tab)
    with tab:
        open_drafts.shown_draft().answer(columns={"name": "name"}, walk_kmh=3)
    retype(tab, "7")
    before, again = open_drafts.shown_draft(), tab.reloaded()
    assert people_on_data_page(again)[0] == 7
    after = open_drafts.shown_draft()
    assert (after.options, after.changed) == (before.options, True)
    assert after.sources["villages"].data == before.sources["villages"].data
    assert after.edition != before.edition
    assert new_tab(area="mbayene").kept.names()["koul"] == ("Koul", "camps")


def test_a_choice_of_rows_returns_and_a_copy_makes_its_own(new_tab):
    upload(tab := new_tab(), text=with_column("commune", ["A", "A", "B", "B", "B", "B"]))
    with tab:
        open_drafts.shown_draft().answer(where={"commune": ("A",)})
    use(tab)
    first = dict(tab.address)
    with tab as kept:
        kept.copy()
        open_drafts.shown_draft().answer(where={"commune": ("B",)})
    assert people_on_data_page(tab.reloaded()) == [2050, 96, 710, 1515]
    assert people_on_data_page(new_tab(**first)) == [1240, 385]


def test_routed_walks_return_too(new_tab):
    with (tab := new_tab()):
        state.adopt(routed(scenario_at((0, 0), (4, 0)), osm((ROAD, (0, 0), (4, 0)))))
    area = tab.reloaded().look().scenario.area
    assert area.routes is not None and area == tab.look().scenario.area


def test_a_link_sets_a_bundled_area_s_settings_and_loses_neither_pins_nor_the_old_ones(new_tab):
    tab = new_tab(area="mbayene")
    assert not tab.kept.entries
    change(tab, need=2)
    pin(tab, "Mine")
    assert new_tab(area="mbayene").look().scenario.setting("need") == 2
    linked = new_tab(area="mbayene", budget="123")
    scenario = linked.look().scenario
    assert (scenario.budget, scenario.setting("need"), pins(linked)) == (123, 1, ["Mine"])
    with linked as kept:
        kept.undo()
    assert linked.look().scenario.setting("need") == 2


def test_another_browser_sees_nothing_and_is_told_so(new_tab):
    tab = with_own_area(new_tab())
    for address in tab.address, {"area": "own"}:
        other = new_tab("b", **address)
        assert other.look().scenario.area.name == "Koul" and not own_names(other)
        assert "is not here" in other.kept.news[0]
    with other as kept:
        kept.store.forget([tab.address["area"]])
    assert own_names(tab.reloaded()) == ["camps"]


def test_settings_and_applied_edits_are_undone_step_by_step_even_after_a_reload(new_tab):
    tab = with_own_area(new_tab())
    first = tab.look().scenario
    retype(tab, "7")
    use(tab)
    change(tab, budget=5)
    tab, seen = tab.reloaded(), []
    while tab.kept.can_undo():
        with tab as kept:
            kept.undo()
        seen.append((tab.look().scenario.area.villages[0].population, people_on_data_page(tab)[0]))
    assert seen == [(7, 7), (1240, 7), (1240, 1240)]
    assert tab.reloaded().look().scenario == first


def test_undo_reaches_back_a_limited_way(new_tab, monkeypatch):
    monkeypatch.setattr(area_versions, "_MOST_BYTES_OF_STEPS", 1)
    tab = with_own_area(new_tab())
    for people in "7", "8", "9":
        retype(tab, people)
        use(tab)
    for _press in range(9):
        with tab as kept:
            kept.undo()
    assert tab.look().scenario.area.villages[0].population == 8


def test_a_copy_goes_its_own_way_and_a_new_name_outlasts_later_edits(new_tab):
    tab = with_own_area(new_tab())
    first = tab.address["area"]
    with tab as kept:
        kept.copy()
    assert own_names(tab) == ["camps", "camps (2)"]
    with tab as kept:
        kept.rename("North")
    retype(tab, "7")
    use(tab)
    assert own_names(tab.reloaded()) == ["North", "camps"]
    assert people_on_data_page(new_tab(area=first))[0] == 1240


def test_forgetting_leaves_no_trace_in_any_file(new_tab, tmp_path):
    tab = new_tab()
    change(tab, budget=1234)
    upload(tab)
    retype(tab, "7")
    use(tab)
    other = tab.reloaded()
    assert SECRET.encode() in bytes_in(tmp_path)
    with tab as kept:
        kept.forget([tab.address["area"]])
    assert not own_names(other) and "forgotten in another tab" in other.kept.news[0]
    assert SECRET.encode() not in bytes_in(tmp_path) and b"camps" not in bytes_in(tmp_path)
    assert tab.look().scenario.budget == other.look().scenario.budget == 1234


def test_an_area_is_not_encoded_again_when_only_the_budget_moves(new_tab, monkeypatch):
    tab = with_own_area(new_tab()).reloaded()
    monkeypatch.setattr(packing, "digest_of", None)
    change(tab, budget=5)
    assert tab.reloaded().look().scenario.budget == 5


def test_with_keeping_off_nothing_is_written_and_undo_still_works(new_tab, monkeypatch, tmp_path):
    monkeypatch.setenv("RELIEFPLAN_KEEP", "0")
    tab = with_own_area(new_tab())
    change(tab, need=2)
    with tab as kept:
        kept.undo()
    assert tab.look().scenario.setting("need") == 1 and tab.kept.has_unkept_work()
    assert not list(tmp_path.iterdir()) and not tab.kept.failures


def test_work_kept_under_schema_version_1_still_opens(new_tab):
    store_path().parent.mkdir()
    shutil.copy(FIXTURES / "kept-work-v1.sqlite3", store_path())
    tab = new_tab(area="own")
    work = tab.look()
    assert (work.scenario.area.name, work.scenario.budget, pins(tab)) == ("camps", 77, ["Mine"])
    assert (work.picked, work.picked_stocks, work.far_km) == (("007", "012"), (6, 5), 3)
    assert people_on_data_page(tab)[0] == 7
    with tab as kept:
        kept.undo()
    assert people_on_data_page(tab)[0] == 1240
    bundled = new_tab(area="mbayene")
    assert pins(bundled) == ["Bundled"] and open_drafts.shown_draft().name == "later"
    assert not tab.kept.failures and not tab.kept.damaged_file
