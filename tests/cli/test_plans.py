import json
import shutil
import sys

import pytest

from reliefplan.storage.bundled import DATA_FOLDER
from tests.examples import AWKWARD_FILE, AWKWARD_NAMES

AREAS = DATA_FOLDER / "areas"


def test_front(as_json):
    front = as_json("front", "mbayene")
    assert (front["status"], front["total_need"], len(front["plans"])) == ("proven", 2386, 69)
    assert front["plans"][0] == {
        "open": ["3"],
        "cost": 6480,
        "uncovered": 2062,
        "lower_bound": 2062,
        "status": "proven",
    }


def test_plan_accounts_for_everyone(as_json):
    plan = as_json("plan", "mbayene", "--budget", 52_000)
    assert (plan["status"], plan["open"], plan["uncovered"]) == ("proven", ["2", "3", "8"], 154)
    assert sum(flow["people"] for flow in plan["flows"]) == pytest.approx(2386)
    assert [flow["village"] for flow in plan["flows"] if flow["centre"] is None] == ["1"]
    for centre in plan["centres"]:
        coming = sum(flow["people"] for flow in plan["flows"] if flow["centre"] == centre["id"])
        assert centre["arrivals"] == pytest.approx(coming)


def test_a_picked_plan_is_evaluated_with_a_valid_bound(as_json):
    plan = as_json("plan", "mbayene", "--open", "4, 8,9,11")
    assert (plan["status"], plan["uncovered"], plan["lower_bound"]) == ("evaluated", 544, 154)


def test_a_picked_plan_that_breaks_a_limit_is_scored_with_a_warning(run):
    result = run("plan", "mbayene", "--open", "2,8", "--max-centre-capacity", 10)
    assert result.exit_code == 0
    assert "Largest centre" in result.stderr


def test_compare(as_json):
    comparison = as_json("compare", "mbayene", "--budget", 52_000)
    assert list(comparison) == ["equilibrium_plan", "nearest_plan", "cautious_plan"]
    assert comparison["nearest_plan"] == {
        "open": ["4", "8", "9", "11"],
        "cost": 51_240,
        "uncovered_if_equilibrium": 544,
        "uncovered_if_nearest": 544,
        "status": "proven",
        "gap": 0,
    }


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("plan koul --budget 500000", "For 493,860 of your 500,000, 9 centres meet 95.7% of the"),
        ("front koul", "The front has 5,135 plans and is proven."),
        ("compare mbayene --budget 52000", "That is 71.7% less."),
        ("plan mbayene --budget 52000 --solver frank-wolfe", "not proven best"),
        ("plan koul-all --budget 540000", "from the best"),
    ],
)
def test_readable_output(run, arguments, expected):
    assert expected in run(*arguments.split()).stdout


def test_files_give_the_same_as_the_bundled_areas(as_json):
    matrix = "--distances", AREAS / "mbayene-distances-km.csv"
    assert as_json("front", AREAS / "mbayene.csv", *matrix) == as_json("front", "mbayene")
    from_file = as_json("plan", AREAS / "koul.csv", "--budget", 500_000)
    assert from_file == as_json("plan", "koul", "--budget", 500_000)


def test_a_scenario_file_keeps_its_settings_and_options_override_them(run, as_json, tmp_path):
    saved, settings = tmp_path / "work.json", ("--budget", 60_000, "--max-centre-capacity", 1000)
    assert run("export", "mbayene", *settings, "--out", saved).exit_code == 0
    assert as_json("plan", saved)["uncovered"] == 370
    assert (
        as_json("plan", saved, "--max-centre-capacity", 5000, "--budget", 52_000)["uncovered"]
        == 154
    )


def test_names_are_printed_as_typed(run):
    printed = run("plan", AWKWARD_FILE, "--budget", 130_000).stdout
    assert all(name in printed for name in AWKWARD_NAMES)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("plan mbayene --budget 100", 1, "the cheapest centre costs 6,480"),
        ("plan mbayene --budget 52000 --max-uncovered 10", 1, "67,260"),
        ("front mbayene --max-centre-capacity 10", 1, "324"),
        ("compare mbayene --budget 100", 1, "6,480"),
        ("front mbayene --must-open 2 --exclude 2", 2, "“Must open” and “Exclude”"),
        ("front mbayene --must-open 8 --max-centre-capacity 500", 2, "Largest centre"),
        ("plan mbayene --open 99", 2, "no candidate site 99"),
        ("plan mbayene", 2, "--budget"),
        ("plan mbayene --budget nan", 2, "“Budget” must be a number"),
        ("front mbayene --reach-km -1", 2, "Longest walk"),
        ("front kool", 2, "The bundled areas are koul"),
        ("front missing.csv", 2, "missing.csv"),
        ("export mbayene --budget 52000 --out plan.kml", 2, "need coordinates"),
    ],
)
def test_a_refusal_is_one_message_with_the_right_status(run, arguments, status, message):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_an_export_never_overwrites_its_own_input(run, tmp_path):
    villages = shutil.copy(AWKWARD_FILE, tmp_path / "villages.csv")
    assert run("export", villages, "--budget", 130_000, "--out", villages).exit_code == 2
    assert villages.read_bytes() == AWKWARD_FILE.read_bytes()


@pytest.mark.parametrize("share", [False, True])
def test_only_sharing_opens_the_app_to_the_network_and_it_says_so(run, monkeypatch, share):
    started = []
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr("runpy.run_module", lambda *_a, **_k: started.extend(sys.argv))
    result = run(*["--share"] * share)
    assert started[:2] == ["streamlit", "run"]
    assert ("0.0.0.0" in started, "no login" in result.stderr) == (share, share)


@pytest.mark.parametrize(
    ("options", "centres", "hardship", "walk"),
    [
        ("--aim balanced", 11, 0.17598, 2.417717),
        ("--aim sized --max-centres 9", 9, 0.134351, 1.902742),
    ],
)
def test_each_aim_as_json(as_json, options, centres, hardship, walk):
    plan = as_json("plan", "koul", "--budget", 500_000, *options.split())
    assert (plan["aim"], plan["status"], len(plan["open"])) == (
        options.split()[1],
        "proven",
        centres,
    )
    assert (plan["hardship"], plan["mean_walk_km"]) == pytest.approx((hardship, walk), abs=1e-4)
    assert plan["lower_bound"] <= plan["uncovered"]


def test_the_default_is_the_front_s_plan_and_a_kinder_one_is_pointed_out(run, as_json):
    assert as_json("plan", "koul", "--budget", 500_000)["aim"] == "need"
    printed = run("plan", "koul", "--budget", 500_000).stdout
    assert "spare 2,725 people a walk of over 10 km. See it with --aim balanced." in printed


def test_own_sites_get_their_stock_as_their_capacity(as_json):
    plan = as_json("plan", "koul", "--open", "KO08,KO11,KO74", "--aim", "sized")
    assert (plan["status"], plan["aim"], plan["uncovered"]) == ("evaluated", "sized", 0)
    assert [c["capacity"] for c in plan["centres"]] == [c["arrivals"] for c in plan["centres"]]


def test_an_option_of_another_aim_is_not_ignored_in_silence(run):
    result = run("plan", "mbayene", "--budget", 52_000, "--max-walk-km", 5, "--json")
    assert "--max-walk-km has no effect without --aim sized" in result.stderr


def test_an_aim_that_plays_no_part_is_never_passed_off_as_used(run, tmp_path):
    assert "given capacities" in run("front", "mbayene", "--aim", "balanced").stderr
    picked = run("plan", "mbayene", "--open", "2", "--aim", "balanced", "--json")
    assert json.loads(picked.stdout)["aim"] == "need"
    sweep = run("sweep", "mbayene", "--vary", "aim=need,sized", "--out", tmp_path)
    assert sweep.exit_code == 2 and "does not change them" in sweep.stderr
