import csv
import json

import pytest

import reliefplan
from reliefplan.sweep import running
from reliefplan.sweep.tasks import tasks_for
from tests.examples import bundled

REGION = """commune,id,name,population,latitude,longitude
North/East,1,A,300,14.80,-16.90
North/East,2,B,200,14.82,-16.88
north east,3,C,150,14.60,-16.70
CON,4,D,100,14.40,-16.50
"""


def fronts_in(folder):
    return {path.name: json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))}


def test_every_combination_gets_the_front_that_the_front_command_gives(run, as_json, tmp_path):
    varied = "--vary", "reach-km=10,20", "--vary", "behaviour=equilibrium,nearest"
    assert run("sweep", "mbayene", "koul", *varied, "--need", 2, "--out", tmp_path).exit_code == 0
    fronts = fronts_in(tmp_path)
    assert len(fronts) == 8
    alone = as_json("front", "koul", "--reach-km", 10, "--need", 2)
    assert fronts["koul__reach_km=10__behaviour=equilibrium.json"]["plans"] == alone["plans"]
    with (tmp_path / "summary.csv").open(encoding="utf-8-sig", newline="") as source:
        assert {row["file"] for row in csv.DictReader(source)} == fronts.keys()


def test_a_list_is_split_into_files_that_any_system_can_hold(run, tmp_path):
    (tmp_path / "region.csv").write_text(REGION, encoding="utf-8")
    run("sweep", tmp_path / "region.csv", "--split-by", "commune", "--out", tmp_path / "out")
    fronts = fronts_in(tmp_path / "out")
    needs = {front["area"]: front["total_need"] for front in fronts.values()}
    assert needs == {"North/East": 500, "north east": 150, "CON": 100}
    assert len({name.lower() for name in fronts} - {"con.json"}) == 3


def test_an_interrupted_sweep_resumes_with_what_is_missing_or_damaged(run, tmp_path, monkeypatch):
    tasks = tasks_for([("mbayene", bundled("mbayene"))], {"reach_km": [5.0, 6.0, 7.0, 8.0]})
    control, solve, solved = reliefplan.Control(threads=1), running.solve_task, []

    def interrupted_at_the_third(task, each):
        if task is tasks[2]:
            while len(fronts_in(tmp_path)) < 2:
                control.stop.wait(0.02)
            control.stop.set()
        return solve(task, each)

    monkeypatch.setattr(running, "solve_task", interrupted_at_the_third)
    running.run_sweep(tasks, tmp_path, None, control, print)
    assert list(fronts_in(tmp_path)) == [task.file_name for task in tasks[:2]]

    (tmp_path / tasks[0].file_name).write_bytes(b'{"area": ')
    monkeypatch.setattr(running, "solve_task", lambda t, c: solved.append(t) or solve(t, c))
    result = run("sweep", "mbayene", "--vary", "reach-km=5,6,7,8", "--out", tmp_path)
    assert sorted(task.settings["reach_km"] for task in solved) == [5, 7, 8]
    assert (result.exit_code, len(fronts_in(tmp_path))) == (0, 4)


def test_a_result_for_other_settings_is_not_kept(run, tmp_path):
    for need in 1, 2:
        run("sweep", "mbayene", "--need", need, "--out", tmp_path)
        assert fronts_in(tmp_path)["mbayene.json"]["total_need"] == 2386 * need


def test_a_setting_with_no_plan_is_recorded_and_the_rest_go_on(run, tmp_path):
    result = run("sweep", "mbayene", "--vary", "max-centre-capacity=10,1000", "--out", tmp_path)
    assert result.exit_code == 0
    assert [front["status"] for front in fronts_in(tmp_path).values()] == ["no plan", "proven"]


@pytest.mark.parametrize("varied", ["colour=1", "need", "need=one", "need=-1"])
def test_a_bad_variation_is_refused_before_any_work(run, tmp_path, varied):
    assert run("sweep", "mbayene", "--vary", varied, "--out", tmp_path).exit_code == 2
    assert not list(tmp_path.iterdir())


def summary_rows(folder):
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as source:
        return [row["file"] for row in csv.DictReader(source)]


def test_the_summary_is_true_at_every_moment_that_a_sweep_could_be_killed(tmp_path):
    tasks = tasks_for([("mbayene", bundled("mbayene"))], {"reach_km": [5.0, 6.0, 7.0]})
    seen = []

    def look(_share):
        written = list(fronts_in(tmp_path))
        assert summary_rows(tmp_path) == written if written else not list(tmp_path.iterdir())
        seen.append(len(written))

    running.run_sweep(tasks, tmp_path, None, reliefplan.Control(progress=look, threads=1), print)
    assert (seen[0], seen[-1]) == (0, 3)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("summary.csv", "area,people\nNorth,300\n"),
        ("mbayene.json", '{"area": "mbayene", "notes": "mine"}'),
        ("mbayene.json", '{"area": {"name": "cut sh'),
        ("mbayene.json", "[1, 2]"),
    ],
)
def test_a_sweep_replaces_only_its_own_files(run, tmp_path, name, content):
    (tmp_path / name).write_text(content, encoding="utf-8")
    result = run("sweep", "koul", "mbayene", "--out", tmp_path)
    assert result.exit_code == 2 and f"{name} is not a sweep's own file" in result.stderr
    assert {p.name: p.read_text(encoding="utf-8") for p in tmp_path.iterdir()} == {name: content}
