"""No command or function destroys a file that it should not."""

import json
import os
import stat
from pathlib import Path

import pytest
from click.testing import CliRunner

import reliefplan
from reliefplan.cli import main
from reliefplan.storage.atomic import write_atomically
from tests.readers.files import CLEAN

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
POINTS = {
    "type": "FeatureCollection",
    "features": [
        {
            "type": "Feature",
            "properties": {"id": name, "population": 300},
            "geometry": {"type": "Point", "coordinates": [-16.9, latitude]},
        }
        for name, latitude in (("A", 14.8), ("B", 14.82))
    ],
}


def run(command):
    return CliRunner().invoke(main, command.split(), catch_exceptions=False)


def contents():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.fixture(autouse=True)
def planners_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "points.json": json.dumps(POINTS),
        "walks.json": json.dumps({"distances": [[0, 2500], [2500, 0]]}),
        "summary.csv": CLEAN,
        "v.csv": CLEAN,
    }.items():
        Path(name).write_text(text, encoding="utf-8")
    area = reliefplan.Area(
        "v", [reliefplan.Village("a", "", 9, 1, 1)], [reliefplan.Site("s", "", 1, 1, 5)]
    )
    reliefplan.export(reliefplan.Scenario(area), "v.json")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("export points.json --out points.json", "one of the input files"),
        ("export points.json --out missing/../points.json", "one of the input files"),
        ("export points.json --distances walks.json --out walks.json", "one of the input files"),
        ("sweep points.json --out .", "summary.csv is not a sweep's own"),
        ("sweep summary.csv --out .", "one of the input files"),
    ],
)
def test_a_command_refuses_its_input(command, cause):
    before, result = contents(), run(command)
    assert result.exit_code == 2 and cause in result.stderr
    assert contents() == before


@pytest.mark.parametrize(
    ("area", "cause"),
    [("v.json", "input files"), ("points.json", "input files"), ("v.csv", "not a sweep's own")],
)
def test_a_sweep_spares_the_json_files_beside_it(area, cause):
    Path("summary.csv").unlink()
    before, result = contents(), run(f"sweep {area} --out .")
    assert result.exit_code == 2 and cause in result.stderr
    assert contents() == before


@posix_only
@pytest.mark.parametrize("name", ["v.csv", "soft.csv", "hard.csv", "here/v.csv"])
def test_the_library_refuses_a_loaded_list_under_any_name(name, tmp_path, monkeypatch):
    Path("soft.csv").symlink_to("v.csv")
    Path("hard.csv").hardlink_to("v.csv")
    Path("here").symlink_to(".")
    scenario = reliefplan.load("v.csv").with_settings(budget=1e5)
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(reliefplan.InputError, match="one of the input files"):
        reliefplan.export(scenario, tmp_path / name, open=["007"])
    assert (tmp_path / name).read_text(encoding="utf-8") == CLEAN


def test_exporting_twice_and_saving_a_scenario_onto_itself_work():
    for budget in 1, 2:
        assert run("export v.csv --open 007 --out plan.csv").exit_code == 0
        assert run(f"export v.json --budget {budget} --out v.json").exit_code == 0
    reliefplan.export(reliefplan.load("v.json").with_settings(need=3), "v.json")
    saved = reliefplan.load("v.json")
    assert (saved.budget, saved.setting("need")) == (2, 3)


def test_a_loaded_scenario_is_not_replaced_by_another_area():
    reliefplan.load("v.json")
    with pytest.raises(reliefplan.InputError, match="one of the input files"):
        reliefplan.export(reliefplan.load("koul"), "v.json")


@posix_only
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_permissions_and_a_link_stays_a_link(mode):
    Path("v.json").chmod(mode)
    Path("latest.json").symlink_to("v.json")
    write_atomically(Path("latest.json"), b"new")
    assert Path("latest.json").is_symlink() and Path("v.json").read_bytes() == b"new"
    assert stat.S_IMODE(Path("v.json").stat().st_mode) == mode
