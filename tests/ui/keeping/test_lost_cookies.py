"""Work whose cookie is gone: the owner's command reaches it, and no other visitor does."""

import asyncio
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from click.testing import CliRunner
from starlette.responses import Response

from reliefplan.cli import main
from reliefplan.storage.kept_work.browser_store import BrowserStore, Record
from reliefplan.storage.kept_work.database import store_path
from reliefplan.ui import state
from reliefplan.ui.keeping import cookie
from reliefplan.ui.pages.data import open_drafts
from tests.readers.files import CLEAN
from tests.ui.keeping.planning import (
    SECRET,
    change,
    own_names,
    people_on_data_page,
    pin,
    retype,
    upload,
    with_own_area,
)
from tests.ui.keeping.test_coming_back import bytes_in
from tests.ui.keeping.test_schema import install

KEY = "0" * 64


def kept(*arguments, typed=None):
    arguments = ["kept", *map(str, arguments)]
    return CliRunner().invoke(main, arguments, input=typed, catch_exceptions=False)


def listed():
    """Return the own areas by name. A list that was dropped on Koul leaves a row for Koul too."""
    areas = json.loads(kept("list", "--json").stdout)["areas"]
    return {each["name"]: each for each in areas if each["area"] != "koul"}


def test_the_app_points_to_the_command_whether_or_not_the_area_exists(new_tab):
    tab = with_own_area(new_tab("before"))
    lost, never = new_tab("after", **tab.address), new_tab("after", area="own-00000000")
    assert lost.kept.news == never.kept.news and "python run.py kept" in lost.kept.news[0]
    assert tab.address["area"] in kept().stdout and not own_names(lost)


def test_an_exported_area_opens_whole_in_another_browser(new_tab, tmp_path):
    tab = with_own_area(new_tab("before"))
    change(tab, budget=77, need=2)
    pin(tab, "Mine")
    with tab:
        state.pick(("007", "012"))
    retype(tab, "7")
    with_own_area(new_tab("other"), "theirs.csv")
    result = kept("export", tab.address["area"], "--out", tmp_path / "out")
    assert result.exit_code == 0 and "007,012" in result.stderr
    files = {path.name: path.read_bytes() for path in (tmp_path / "out").rglob("*.*")}
    assert files.keys() == {"camps.json", "camps.csv", "edited-villages.csv"}
    assert files["camps.csv"] == CLEAN.replace("Kër Amadú", SECRET).encode()
    with (after := new_tab("after")):
        open_drafts.take("villages", "camps.json", files["camps.json"])
    assert after.look().scenario == tab.look().scenario
    with after:
        open_drafts.take("villages", "edited.csv", files["edited-villages.csv"])
    assert people_on_data_page(after) == people_on_data_page(tab)


def test_a_store_of_the_last_release_is_exported_with_its_files_and_left_as_it_is(
    new_tab, tmp_path
):
    install("1.1.0")
    before = store_path().read_bytes()
    assert kept("export", "--out", tmp_path / "out").exit_code == 0
    names = {path.name for path in (tmp_path / "out").rglob("*")}
    assert names >= {"Mbayene.json", "theirs.json", "waiting.csv", "walks.csv", "rivers.geojson"}
    assert store_path().read_bytes() == before


def test_exported_files_stay_in_their_folder_and_apart(new_tab, tmp_path):
    upload(tab := new_tab(), "../../same.csv")
    upload(tab, "SAME.csv", slot="sites")
    kept("export", "--out", tmp_path / "out")
    names = sorted(path.name for path in (tmp_path / "out").glob("*/*/*"))
    assert names == ["other-SAME.csv", "same.csv"]


def test_an_area_that_cannot_be_opened_does_not_stop_the_export_of_the_others(new_tab, tmp_path):
    with_own_area(new_tab())
    BrowserStore("b").write("own-1", Record([{}], {}), name="Odd", unfinished="", replaces=None)
    result = kept("export", "--out", tmp_path / "out")
    assert result.exit_code == 2 and "Odd (own-1) was not saved" in result.stderr
    assert "camps.json" in result.stdout


def test_forgetting_asks_first_and_takes_only_what_is_named(new_tab):
    key = with_own_area(new_tab("a")).address["area"]
    with_own_area(new_tab("b"), "second.csv")
    with_own_area(new_tab("c"), "third.csv")
    assert "Nothing was deleted" in kept("forget", key, typed="n\n").stdout
    for wrong in [], [key, "own-typo"], [key, "--all"], ["--browser", "x"], ["--browser", ""]:
        assert kept("forget", *wrong, "--yes").exit_code == 2
    assert listed().keys() == {"camps", "second", "third"}
    kept("forget", key, typed="y\n")
    kept("forget", "--browser", listed()["second"]["browser"], "--yes")
    assert listed().keys() == {"third"}


@pytest.mark.parametrize("damaged", [False, True])
def test_forgetting_all_leaves_no_name_in_any_file(new_tab, tmp_path, damaged):
    tab = with_own_area(new_tab("before"))
    upload(new_tab("other"))
    store_path().with_name("damaged-1.sqlite3").write_bytes(store_path().read_bytes())
    if damaged:
        store_path().write_bytes(b"junk" + store_path().read_bytes())
    assert "damaged-1.sqlite3" in kept().stderr
    assert kept("forget", "--all", "--yes").exit_code == 0
    if not damaged:
        assert not own_names(tab) and "whoever runs Reliefplan" in tab.kept.news[0]
    assert SECRET.encode() not in bytes_in(tmp_path) and b"camps" not in bytes_in(tmp_path)


def test_forgetting_removes_the_stray_copies_that_sqlite_leaves_in_a_page(new_tab):
    other, tab = with_own_area(new_tab("b"), "other.csv"), with_own_area(new_tab())
    with closing(sqlite3.connect(store_path(), isolation_level=None)) as database:
        database.execute("PRAGMA secure_delete = OFF")  # as when it moves a row
        database.execute("INSERT INTO store VALUES ('A copy of the name camps')")
        database.execute("DELETE FROM store WHERE id LIKE '%camps'")
    assert b"name camps" in store_path().read_bytes()
    with tab as keeper:
        keeper.forget([tab.address["area"]])
    assert b"camps" not in store_path().read_bytes() and own_names(other) == ["other"]


def test_forgetting_a_browser_s_work_takes_what_another_tab_has_just_added(new_tab):
    tab, other = new_tab(), with_own_area(new_tab("b"), "other.csv")
    with_own_area(new_tab())
    with tab as keeper:
        keeper.forget_all()
    assert listed().keys() == {"other"} and own_names(other) == ["other"]


def test_with_no_store_the_command_says_so_and_makes_none(new_tab, tmp_path):
    for arguments in [], ["export", "--out", tmp_path / "out"], ["forget", "--all"]:
        assert "No work is kept" in kept(*arguments).stdout
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_app_does_not_load_the_code_that_reads_every_browser_s_work():
    code = "import sys, reliefplan.ui.sidebar.panel, reliefplan.ui.shell.links; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "kept_work.browser_store" in loaded and "kept_work.whole_store" not in loaded


def answer(host, **more):
    """Return the headers with which the middleware answers a request for a page."""
    headers, sent = {"host": host, "sec_fetch_mode": "navigate", **more}, []
    scope = {"type": "http", "method": "GET", "path": "/data", "query_string": b"area=own-1"}
    scope["headers"] = [(k.replace("_", "-").encode(), v.encode()) for k, v in headers.items()]

    async def send(message):
        sent.append(message)

    asyncio.run(cookie.BrowserCookie(Response())(scope, None, send))
    return {name.decode(): value.decode() for name, value in sent[0]["headers"]}


@pytest.mark.parametrize("host", ["127.0.0.1:8600", "[::1]:8600"])
def test_a_browser_is_sent_on_to_localhost_unless_it_has_work_at_its_address(new_tab, host):
    with_key = {"cookie": f"{cookie.NAME}={KEY}"}
    for headers in answer(host), answer(host, **with_key):
        assert headers["location"] == "http://localhost:8600/data?area=own-1"
        assert "set-cookie" not in headers
    with_own_area(new_tab(KEY))
    assert "location" not in answer(host, **with_key) and "location" in answer(host)


def test_other_addresses_scripts_and_proxies_are_not_sent_on(new_tab):
    for headers in (
        answer("localhost:8600"),
        answer("office-laptop:8600"),
        answer("127.0.0.1:8600", sec_fetch_mode=""),
        answer("127.0.0.1:8600", x_forwarded_proto="https"),
    ):
        assert "location" not in headers and "set-cookie" in headers
