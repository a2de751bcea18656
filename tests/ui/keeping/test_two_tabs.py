"""Two tabs on one area never silently undo each other."""

from reliefplan.ui import state
from tests.readers.files import CLEAN
from tests.ui.keeping.planning import (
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


def test_changes_to_different_things_are_both_kept(new_tab):
    one = with_own_area(new_tab())
    two = one.reloaded()
    retype(one, "7")
    use(one)
    change(two, need=2)
    pin(one, "Mine")
    for tab in one, two, one.reloaded():
        scenario = tab.look().scenario
        assert (scenario.area.villages[0].population, scenario.setting("need")) == (7, 2)
        assert pins(tab) == ["Mine"] and own_names(tab) == ["camps"]
    assert "another tab" in one.kept.news[0] and "another tab" in two.kept.news[0]


def test_on_one_setting_the_later_wins_both_are_told_and_it_can_be_undone(new_tab):
    one = with_own_area(new_tab())
    two = one.reloaded()
    change(one, budget=1)
    change(two, budget=2)
    assert "Yours replaced it" in two.kept.news[0]
    assert one.look().scenario.budget == 2 and one.kept.news
    with two as kept:
        kept.undo()
    assert two.look().scenario.budget == 1


def test_edits_of_one_table_become_two_areas(new_tab):
    one = with_own_area(new_tab())
    two = one.reloaded()
    retype(one, "7")
    retype(two, "8", row=1)
    assert "is now camps (2)" in two.kept.news[0]
    assert people_on_data_page(one.reloaded())[0] == 7
    assert people_on_data_page(two.reloaded())[:2] == [1240, 8]


def test_a_plan_is_not_merged_onto_a_list_that_has_lost_its_site(new_tab):
    one = with_own_area(new_tab())
    two = one.reloaded()
    upload(one, text=CLEAN.replace("007", "999"))
    use(one)
    with two:
        state.pick(("007",))
    assert own_names(two) == ["camps", "camps (2)"] and two.reloaded().look().picked == ("007",)


def test_tabs_on_a_bundled_area_keep_their_own_settings_and_share_pins(new_tab):
    one, two = new_tab(area="koul", budget="100"), new_tab(area="koul", need="2")
    change(one, budget=200)
    assert two.look().scenario.budget != 200 and not one.kept.news + two.kept.news
    pin(two, "Theirs")
    scenario = one.look().scenario
    assert (scenario.budget, scenario.setting("need"), pins(one)) == (200, 1, ["Theirs"])
    assert one.reloaded().look().scenario == scenario


def test_pins_made_in_both_tabs_are_all_kept(new_tab):
    one, two = new_tab(area="koul"), new_tab(area="koul")
    pin(one, "First")
    pin(two, "Second")
    assert pins(one.reloaded()) == ["First", "Second"] == pins(two)
    assert not own_names(two)


def test_one_tab_s_stocks_are_not_merged_onto_the_other_s_centres(new_tab):
    with (one := with_own_area(new_tab())):
        state.pick(("007",), [5])
    two = one.reloaded()
    with one:
        state.pick(("012",), [5])
    with two:
        state.pick(("007",), [9])
    plans = [(tab.look().picked, tab.look().picked_stocks) for tab in (one, two)]
    assert plans == [(("012",), (5,)), (("007",), (9,))]
