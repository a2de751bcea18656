import json
import warnings
from dataclasses import replace

import pytest

import reliefplan
from reliefplan import memory
from reliefplan.aims.judgement import claim_of
from reliefplan.aims.plans import picked_plan, shown_outcome
from reliefplan.storage.bundled import DATA_FOLDER
from tests.maps import table

EXAMPLES = DATA_FOLDER / "examples"
VILLAGES, NEXT = EXAMPLES / "made-up-villages.csv", EXAMPLES / "made-up-next-round.csv"
ROADS = EXAMPLES / "made-up-paths.osm"
REGISTERED = {"aim": "sized", "registered": True}


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return function(*arguments, **options), " ".join(str(each.message) for each in caught)


def saved(scenario, path):
    reliefplan.export(scenario, path)
    return path


def written(path, *lines):
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def pinned(scenario, name="January"):
    plan = reliefplan.plan_for_budget(scenario)
    pin = reliefplan.PinnedPlan(name, plan.open, plan.stocks, plan.register)
    return replace(scenario, pinned=[pin])


def centre_of(plan):
    return {entry.village: entry.centre for entry in plan.register}


@pytest.fixture
def first():
    return reliefplan.load(VILLAGES).with_settings(**REGISTERED, max_centre_people=3000)


def test_the_command_names_the_changes_and_keeps_the_rest(first, tmp_path, as_json):
    first = first.with_settings(max_total_capacity=4000, must_open=["E1"], exclude=["W3"])
    out = tmp_path / "second.json"
    said = as_json("update", saved(first, tmp_path / "first.json"), NEXT, "--out", out)
    assert (said["added"], said["removed"]) == (["E5"], ["W4"])
    assert (said["changed"], said["moved"], said["much_changed"]) == (
        ["W1", "W3", "E3"],
        ["E3"],
        ["W1"],
    )
    assert [each["way"] for each in said["ways"]] == ["keep", "add", "afresh"]
    second = reliefplan.load(out)
    assert (second.area.name, second.limits) == (first.area.name, first.limits)
    assert second.earlier.scenario == first
    assert second.earlier.plan_then.register == reliefplan.plan_for_budget(first).register


def test_the_three_ways(first):
    before = reliefplan.plan_for_budget(first)
    kept, added, afresh = reliefplan.compare_ways(quietly(reliefplan.update, first, NEXT)[0])
    assert kept.plan.open == before.open and len(before.open) == 2
    # Two centres of 3,000 cannot take 6,650 people, and three can.
    assert kept.outcome.measures.people_with_nothing >= 650
    assert len(added.opened) == 1 and not added.outcome.measures.people_with_nothing
    people = {village.id: village.population for village in afresh.outcome.scenario.area.villages}
    for way in kept, added, afresh:
        then, now = centre_of(before), centre_of(way.plan)
        by_hand = sum(people[each] for each in now if then.get(each, now[each]) != now[each])
        assert way.people_changing_centre == by_hand
    assert added.people_changing_centre < afresh.people_changing_centre


def test_a_village_keeps_its_centre_though_a_new_one_is_nearer(first):
    first = first.with_settings(max_centre_people=None, max_centres=2)
    second = quietly(reliefplan.update, first, NEXT, way="keep")[0]
    then = centre_of(reliefplan.plan_for_budget(first))
    plan = reliefplan.plan_for_budget(second.with_settings(must_open=["W5"], max_centres=3))
    assert "W5" in plan.open and then["W5"] != "W5"
    assert {k: v for k, v in centre_of(plan).items() if k != "E5"} == {
        k: v for k, v in then.items() if k != "W4"
    }


def test_a_centre_is_added_for_newcomers_and_not_to_move_a_village(tmp_path):
    """Opening B and sending Fall there would give the shortest walks, and so would tempt."""
    head, km = "id,name,people,latitude,longitude", 1 / 111.195
    sites = [f"{name},{name},{at * km},30" for name, at in {"A": 0, "B": 4, "C": -6}.items()]
    schools = written(tmp_path / "sites.csv", "id,name,latitude,longitude", *sites)
    fall, camp = f"F,Fall,600,{4 * km},30", f"N,Camp,600,{-2 * km},30"
    first = quietly(reliefplan.load, written(tmp_path / "1.csv", head, fall), sites=schools)[0]
    limits = {"max_centre_people": 1000, "max_walk_km": 6, "exclude": ["B"]}
    first = first.with_settings(**REGISTERED, **limits)
    second = quietly(reliefplan.update, first, written(tmp_path / "2.csv", head, fall, camp))[0]
    _kept, added, afresh = reliefplan.compare_ways(second.with_settings(exclude=[]))
    assert centre_of(afresh.plan) == {"F": "B", "N": "A"}
    assert (added.plan.open, centre_of(added.plan)) == (("A", "C"), {"F": "A", "N": "C"})


@pytest.mark.parametrize("registered", [True, False])
@pytest.mark.parametrize("own_costs", [False, True])
def test_added_centres_leave_money_for_stock(first, registered, own_costs):
    first = first.with_settings(registered=registered, fixed_cost=40_000, budget=130_000)
    second = quietly(reliefplan.update, first, NEXT)[0].with_settings(max_walk_km=2)
    if own_costs:  # one more site is cheap, and far from enough for the limit on walks
        sites = [replace(s, cost=1 if s.id == "W5" else None) for s in second.area.sites]
        second = replace(second, area=replace(second.area, sites=sites))
    added = reliefplan.plan_for_budget(second.with_way("add"))
    assert set(added.open) > set(second.earlier.plan.open)
    assert added.cost <= 130_000 and sum(added.stocks) > 0


def test_a_kept_plan_is_not_called_picked_once_the_cache_has_lost_it(first):
    second = quietly(reliefplan.update, first, NEXT, way="keep")[0]
    plan = reliefplan.plan_for_budget(second)
    memory.forget_all()
    assert claim_of(second, plan).badge == "Last round's centres"
    picked = shown_outcome(second, picked_plan(plan.open), reliefplan.Control())[0].plan
    assert claim_of(second, picked).badge == "Picked by hand"


@pytest.mark.parametrize("when_read", [None, 0.9])
def test_a_share_in_need_that_was_set_later_holds_for_the_next_round(when_read, tmp_path):
    path = saved(reliefplan.load(VILLAGES, share_in_need=when_read), tmp_path / "first.json")
    second = quietly(reliefplan.update, reliefplan.load(path, share_in_need=0.4), NEXT)[0]
    assert second.problem.people.sum() == 0.4 * 6650


def test_a_capacity_for_all_sites_holds_for_a_new_village(tmp_path):
    path = saved(reliefplan.load(VILLAGES, site_capacity=700), tmp_path / "first.json")
    second = quietly(reliefplan.update, reliefplan.load(path), NEXT)[0]
    assert {site.capacity for site in second.area.sites} == {700}


def test_a_centre_that_has_moved_is_named(first):
    _second, said = quietly(reliefplan.update, first.with_settings(must_open=["E3"]), NEXT)
    assert "Last round's centre has moved: East Grove (0.7 km)" in said


def test_the_way_taken_is_shown_pinned_exported_and_carried_on(first, tmp_path, run, as_json):
    out = tmp_path / "second.json"
    given = saved(first, tmp_path / "first.json"), NEXT, "--out", out, "--way", "add"
    ways = as_json("update", *given, "--pin", "February", "--max-total-capacity", 3325)["ways"]
    assert as_json("plan", out)["open"] == ways[1]["open"]
    assert as_json("plan", out, "--way", "keep")["open"] == ways[0]["open"]
    second = reliefplan.load(out)
    assert list(second.pinned[0].open) == ways[1]["open"] and sum(second.pinned[0].stocks) == 3325
    assert second.earlier.scenario.limits.max_total_capacity is None
    run("export", out, "--out", tmp_path / "centres.csv", "--table", "centres")
    assert len((tmp_path / "centres.csv").read_bytes().splitlines()) == 1 + 3
    run("export", out, "--out", tmp_path / "note.html")
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert "The list has 6,650 people, against 5,550 last round." in note and "New centres:" in note
    third, said = quietly(reliefplan.update, second, NEXT)
    assert list(third.earlier.plan.open) == ways[1]["open"] and "Every figure is the same" in said


@pytest.mark.parametrize(
    "settings", [{"aim": "sized"}, {"budget": 100_000}, {"budget": 100_000, "aim": "balanced"}]
)
def test_every_aim_can_keep_its_centres(settings):
    first = reliefplan.load(VILLAGES).with_settings(**settings, exclude=["W4"])
    kept, added, _afresh = reliefplan.compare_ways(quietly(reliefplan.update, first, NEXT)[0])
    assert kept.plan.open == reliefplan.plan_for_budget(first).open
    assert set(added.plan.open) >= set(kept.plan.open)


def test_a_cap_on_uncovered_need_calls_for_centres_of_given_sizes():
    first = reliefplan.load(VILLAGES).with_settings(budget=60_000, exclude=["W4"])
    second = quietly(reliefplan.update, first, NEXT)[0]
    kept, added, _afresh = reliefplan.compare_ways(
        second.with_settings(budget=10**6, max_uncovered=1000)
    )
    assert kept.plan.uncovered > 1000 >= added.plan.uncovered
    for site in added.opened:
        fewer = set(added.plan.open) - {site}
        assert reliefplan.evaluate(second, fewer).uncovered > 1000


def test_a_site_that_has_gone_is_named_and_pins_fit_the_new_list(first):
    first = pinned(first.with_settings(must_open=["W4"], max_total_capacity=2000))
    second, said = quietly(reliefplan.update, first, NEXT)
    assert "Required last round, but no longer a site: West Hill" in said
    assert "“January” goes on without West Hill" in said
    (pin,) = second.pinned
    assert {e.village: e.people for e in pin.register} == {
        v.id: v.population for v in second.area.villages
    }
    flows = reliefplan.evaluate(second, pin.open, stocks=pin.stocks, register=pin.register)
    assert flows.village_share == pytest.approx(2000 / 6650)


def test_roads_are_routed_again_or_their_loss_is_said(first, tmp_path, run):
    first = quietly(reliefplan.route, first, ROADS, off_path_km=5)[0]
    given = "update", saved(first, tmp_path / "first.json"), NEXT, "--out", tmp_path / "2.json"
    assert "straight lines until" not in run(*given).stderr
    on_kept_map = reliefplan.load(tmp_path / "2.json")
    again = quietly(reliefplan.route, on_kept_map, ROADS, off_path_km=5)[0]
    assert (table(on_kept_map) == table(again)).all() and on_kept_map.area.routes is not None
    with_no_map = replace(first.area, routes=replace(first.area.routes, map=None))
    saved(replace(first, area=with_no_map), tmp_path / "first.json")
    assert "straight lines until you route them again with made-up-paths.osm" in run(*given).stderr
    assert "straight lines until" not in run(*given, "--roads", ROADS).stderr
    assert reliefplan.load(tmp_path / "2.json").area.routes.options.off_path_km == 5
    fewer = written(tmp_path / "fewer.csv", *VILLAGES.read_text(encoding="utf-8").splitlines()[:-1])
    assert quietly(reliefplan.update, first, fewer)[0].area.routes is first.area.routes


HEAD = "commune,round,name,women,men,latitude,longitude"


def test_rows_columns_and_schools_are_kept_and_our_numbers_are_no_ids(tmp_path, as_json):
    rows = ["A,{},Fall,10,20,14.0,-16", "A,{},Sarr,30,40,14.03,-16", "B,{},Diop,5,5,14.3,-16"]
    january = written(tmp_path / "jan.csv", HEAD, *(row.format(1) for row in rows))
    february = written(
        tmp_path / "feb.csv", HEAD, "A,2,Camp,1,2,14.06,-16", *(row.format(2) for row in rows)
    )
    schools = written(tmp_path / "schools.csv", "name,latitude,longitude", "School,14.01,-16")
    choices = {"where": {"commune": "A", "round": "1"}, "columns": {"population": ["women", "men"]}}
    first = quietly(reliefplan.load, january, sites=schools, **choices)[0].with_settings(
        **REGISTERED
    )
    out = tmp_path / "feb.json"
    said = as_json("update", saved(first, tmp_path / "jan.json"), february, "--out", out)
    assert (said["added"], said["removed"], said["changed"]) == (["1"], [], [])
    second = reliefplan.load(out)
    assert second.earlier.people_then == {"2": 30, "3": 70}
    assert second.area.sites == first.area.sites


@pytest.mark.parametrize("version", [1, 2])
def test_older_files_do_not_pass_our_numbers_off_as_ids(version, tmp_path, as_json):
    places = [
        {"id": str(n + 1), "name": name, "latitude": 14 + n / 20, "longitude": -16}
        for n, name in enumerate(["Fall", "Sarr"])
    ]
    area = {
        "name": "region (A)",
        "villages": [each | {"population": 50} for each in places],
        "sites": [each | {"village": each["id"]} for each in places],
    } | ({"districts": [{"heading": "commune", "values": ["A", "A"]}]} if version == 2 else {})
    document = {"format": "reliefplan-scenario", "version": version, "area": area}
    old = written(tmp_path / "old.json", json.dumps(document | {"limits": {"must_open": ["2"]}}))
    rows = ["commune,name,people,latitude,longitude", "A,Sarr,50,14.05,-16", "A,Camp,9,14.2,-16"]
    new = written(tmp_path / "new.csv", *rows, *["B,Diop,9,14.3,-16"] * (version == 2))
    said = as_json("update", old, new, "--out", tmp_path / "new.json")
    assert (said["added"], said["removed"]) == (["2"], ["1"])
    assert reliefplan.load(tmp_path / "new.json").limits.must_open == ("1",)


def test_a_doubt_is_asked_and_nothing_is_written_until_it_is_answered(
    first, tmp_path, run, as_json
):
    lines = NEXT.read_text(encoding="utf-8").replace("East Grove", "Somewhere").splitlines()
    out = tmp_path / "second.json"
    given = (
        "update",
        saved(first, tmp_path / "1.json"),
        written(tmp_path / "2.csv", *lines),
        "--out",
        out,
    )
    result = run(*given)
    assert result.exit_code == 2 and not out.exists()
    assert "--same E3=E3: Somewhere (id E3, 380 people), 0.7 km away" in result.stderr
    assert as_json(*given, "--same", "E3=E3")["moved"] == ["E3"]
    assert as_json(*given, "--doubtful", "different")["removed"] == ["W4", "E3"]
    assert "The new list has no place Z" in run(*given, "--same", "E3=Z").stderr


def test_a_list_of_another_area_is_refused(tmp_path, run):
    result = run("update", "koul", NEXT, "--out", tmp_path / "koul.json")
    assert result.exit_code == 2 and "shares no place with Koul" in result.stderr


def test_a_list_that_does_not_say_which_villages_are_sites_leaves_them_as_they_were(tmp_path):
    koul = reliefplan.load("koul")
    rows = [
        f"{v.id},{v.name},{2 * v.population},{v.latitude},{v.longitude}" for v in koul.area.villages
    ]
    doubled = written(tmp_path / "koul.csv", "id,name,people,latitude,longitude", *rows)
    assert quietly(reliefplan.update, koul, doubled)[0].area.sites == koul.area.sites


def test_a_table_of_distances_is_kept_unless_a_place_is_new(tmp_path):
    before = reliefplan.load("mbayene")
    rows = [f"{v.id},{v.name},{v.population + 1}" for v in before.area.villages[:0:-1]]
    after = quietly(
        reliefplan.update, before, written(tmp_path / "a.csv", "id,name,people", *rows)
    )[0]
    assert (after.area.distances_km == before.area.distances_km[:0:-1, :0:-1]).all()
    longer = written(tmp_path / "b.csv", "id,name,people", *rows, "99,Camp,5")
    with pytest.raises(reliefplan.InputError, match="do not cover Camp"):
        reliefplan.update(before, longer)
