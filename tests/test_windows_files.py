"""What goes wrong with files on Windows: paths beyond the code page, and files open in Excel."""

import bz2
import csv
import gzip
import json
import os
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from click.testing import CliRunner

import reliefplan
from reliefplan.cli import main
from reliefplan.storage import atomic
from reliefplan.storage.file_names import safe_name
from reliefplan.sweep import running
from reliefplan.sweep.tasks import tasks_for
from tests.examples import bundled
from tests.maps import ROAD, layer, walk
from tests.readers.paths.test_map_files import ENDS, EXTRACT, ROUND, TEN, as_pbf

IN_USE = "is open in another program, such as Excel"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """No one code page holds this name. A user of that name has their temporary files in it too."""
    (folder := tmp_path / "Thiès الفاشر ትግራይ").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_every_kind_of_map_is_read_under_any_name(folder, tmp_path):
    maps = {
        "é.osm": EXTRACT.data,
        "é.osm.gz": gzip.compress(EXTRACT.data),
        "é.osm.bz2": bz2.compress(EXTRACT.data),
        "é.osm.pbf": as_pbf(EXTRACT, tmp_path).read_bytes(),
        "é-plain.osm.pbf": as_pbf(EXTRACT, tmp_path, ",pbf_dense_nodes=false").read_bytes(),
        "é.geojson": layer((ROAD, *ROUND)).data,
    }
    for name, content in maps.items():
        (folder / name).write_bytes(content)
        assert walk(ENDS, folder / name) == TEN
        (folder / name).unlink()  # which Windows refuses if it was left open


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "html", "geojson", "kml", "gpkg"])
def test_every_export_is_written_under_any_name(folder, kind):
    path = folder / f"résultat.{kind}"
    assert run("export", "koul", "--budget", 500_000, "--out", path).exit_code == 0
    assert list(folder.iterdir()) == [path] and path.stat().st_size > 100


def test_lists_and_scenarios_are_read_under_any_name(folder):
    (villages := folder / "é.csv").write_text(
        "name,population,latitude,longitude\nThiès,300,14.8,-16.9\n", encoding="utf-8"
    )
    assert run("export", villages, "--out", folder / "é.json").exit_code == 0
    assert reliefplan.load(folder / "é.json").area.villages[0].name == "Thiès"


@pytest.mark.parametrize("name", ["CON", "nul.txt", "com1", "LPT¹"])
def test_a_name_that_windows_keeps_for_a_device_is_changed(name):
    assert safe_name(name) == f"area-{name}"


@contextmanager
def open_in_excel(path, *, readable=True):
    """Windows really locks the file. Elsewhere, its refusals are imitated."""

    def refusing(method):
        def refuse_or_call(*paths):
            if paths[-1].resolve() == path.resolve():
                raise PermissionError(13, "Permission denied")
            return method(*paths)

        return refuse_or_call

    with ExitStack() as stack:
        if os.name == "nt":
            import _winapi

            handle = _winapi.CreateFile(
                str(path), _winapi.GENERIC_READ, int(readable), 0, _winapi.OPEN_EXISTING, 0, 0
            )
            stack.callback(_winapi.CloseHandle, handle)
        else:
            patch = stack.enter_context(pytest.MonkeyPatch.context())
            patch.setattr(atomic, "_OPEN_FILES_ARE_LOCKED", True)
            patch.setattr(Path, "replace", refusing(Path.replace))
            if not readable:
                opened = Path.open
                check = refusing(lambda _path: None)
                patch.setattr(Path, "open", lambda p, *a, **k: check(p) or opened(p, *a, **k))
        yield


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(atomic, "_PAUSES_IN_SECONDS", (0,))


def test_a_result_that_is_open_is_named_and_left_whole(tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(b"yesterday")
    with open_in_excel(path):
        result = run("export", "mbayene", "--budget", 100_000, "--out", path)
    assert result.exit_code == 2 and f"{path} {IN_USE}" in result.stderr
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"yesterday"


def test_a_lock_of_a_moment_is_waited_out(tmp_path, monkeypatch):
    (path := tmp_path / "plan.csv").write_bytes(b"old")
    with ExitStack() as scanner:
        scanner.enter_context(open_in_excel(path))
        monkeypatch.setattr(atomic.time, "sleep", lambda _seconds: scanner.close())
        atomic.write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


def test_a_list_that_is_locked_says_what_to_do(tmp_path):
    (path := tmp_path / "villages.csv").write_bytes(b"name")
    with open_in_excel(path, readable=False):
        result = run("check", path)
    assert result.exit_code == 2 and "such as Excel, close it" in result.stderr


def sweep(folder, reaches):
    return run("sweep", "mbayene", "--vary", f"reach-km={reaches}", "--out", folder)


def summarised(folder):
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as source:
        return [row["reach_km"] for row in csv.DictReader(source)]


@pytest.mark.parametrize("readable", [True, False])
def test_an_open_summary_does_not_stop_a_sweep(tmp_path, readable):
    sweep(tmp_path, "5")
    with open_in_excel(tmp_path / "summary.csv", readable=readable):
        result = sweep(tmp_path, "5,6,7")
    assert result.exit_code == 0 and len(list(tmp_path.glob("*.json"))) == 3
    assert f"summary.csv {IN_USE}" in result.stderr and "out of date" in result.stderr
    assert summarised(tmp_path) == ["5"]
    assert "3 were there already" in sweep(tmp_path, "5,6,7").stderr
    assert summarised(tmp_path) == ["5", "6", "7"]


def test_a_summary_that_is_closed_in_time_catches_up(tmp_path):
    sweep(tmp_path, "5")
    tasks = tasks_for([("mbayene", bundled("mbayene"))], {"reach_km": [5.0, 6.0]})
    warnings = []
    with ExitStack() as excel:
        excel.enter_context(open_in_excel(tmp_path / "summary.csv"))

        def close_it(warning):
            warnings.append(warning)
            excel.close()

        running.run_sweep(tasks, tmp_path, None, reliefplan.Control(threads=1), close_it)
    assert len(warnings) == 1 and summarised(tmp_path) == ["5", "6"]


def test_an_open_front_costs_none_of_the_others(tmp_path):
    sweep(tmp_path, "5")
    (stale,) = tmp_path.glob("*.json")
    stale.write_text(json.dumps(json.loads(stale.read_bytes()) | {"key": "old"}), encoding="ascii")
    with open_in_excel(stale):
        result = sweep(tmp_path, "5,6,7")
    assert result.exit_code == 2 and f"{stale} {IN_USE}" in result.stderr
    assert summarised(tmp_path) == ["6", "7"]
