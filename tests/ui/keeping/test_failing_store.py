"""A store that is full, read-only, damaged or too new loses nothing, and says so."""

import os
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from reliefplan.storage.kept_work import browser_store, database
from reliefplan.storage.kept_work.browser_store import BrowserStore
from reliefplan.storage.kept_work.database import KeepingError, store_path
from reliefplan.ui.keeping import cookie
from tests.examples import three_villages
from tests.readers.files import CLEAN
from tests.ui.keeping.planning import SECRET, change, own_names, upload, with_own_area
from tests.ui.visiting import start, text

DIES_IN_MID_WRITE = """
import os
from reliefplan.storage.kept_work.database import transaction
with transaction(writing=True) as database:
    database.execute("PRAGMA cache_size = 1")
    database.execute("UPDATE parts SET content = randomblob(2000000)")
    os._exit(9)
"""


def connecting_with(monkeypatch, statement):
    connect = database._connect

    def limited(path):
        connection = connect(path)
        connection.execute(statement)
        return connection

    monkeypatch.setattr(database, "_connect", limited)


@pytest.mark.skipif(os.name != "posix", reason="needs permission bits")
def test_only_its_user_can_read_the_store_and_it_holds_no_browser_s_key(new_tab):
    with_own_area(new_tab("a-key"))
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (store_path().parent, store_path())]
    assert modes == [0o700, 0o600] and b"a-key" not in store_path().read_bytes()


@pytest.mark.slow
def test_a_crash_in_mid_write_leaves_the_last_good_state(new_tab):
    tab = with_own_area(new_tab())
    before = store_path().read_bytes()
    assert subprocess.run([sys.executable, "-c", DIES_IN_MID_WRITE]).returncode == 9
    assert store_path().read_bytes() != before
    again = tab.reloaded()
    assert again.look() == tab.look() and not again.kept.damaged_file


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("PRAGMA max_page_count = 1", "disk is full"), ("PRAGMA query_only = ON", "read-only")],
)
def test_work_that_could_not_be_written_is_written_once_it_can_be(new_tab, statement, cause):
    tab = with_own_area(new_tab())
    with pytest.MonkeyPatch.context() as failing:
        connecting_with(failing, statement)
        upload(tab, "long.csv", CLEAN + "\n" * 99_000)
        assert cause in str(tab.kept.failures) and tab.kept.has_unkept_work()
        assert tab.reloaded().kept.names()[tab.address["area"]] == ("camps", "")
    tab.look()
    assert not tab.kept.failures
    assert tab.reloaded().kept.names()[tab.address["area"]] == ("camps", "long")


@pytest.mark.slow
def test_a_folder_that_cannot_be_made_gives_a_warning_and_a_download(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RELIEFPLAN_KEEP", "1")
    monkeypatch.setenv("RELIEFPLAN_DATA", str(tmp_path / "file"))
    monkeypatch.setattr(cookie, "browser_key", lambda: "a")
    app = start(three_villages(budget=5000))
    assert "is not being kept. The folder for kept work cannot be used" in text(app)
    assert any(each.proto.label.endswith(".json") for each in app.get("download_button"))


def test_a_browser_without_the_cookie_is_told(new_tab):
    assert "Allow cookies" in str(with_own_area(new_tab(None)).kept.failures)


@pytest.mark.parametrize("damage", [lambda b: b"junk" * 999, lambda b: b[:5000]])
def test_a_damaged_store_is_set_aside_and_an_open_tab_fills_the_new_one(new_tab, damage):
    tab = with_own_area(new_tab())
    store_path().write_bytes(damaged := damage(store_path().read_bytes()))
    change(tab, budget=5)
    assert store_path().with_name(tab.kept.damaged_file).read_bytes() == damaged
    again = tab.reloaded()
    assert again.look().scenario.budget == 5 and not again.kept.damaged_file


def test_damage_inside_one_area_is_noticed_and_the_others_are_rescued(new_tab):
    upload(other := new_tab("b"), "sound.csv", CLEAN.replace("Kër Amadú", "Other"))
    tab = with_own_area(new_tab())
    store_path().write_bytes(store_path().read_bytes().replace(SECRET.encode(), b"x" * len(SECRET)))
    again = tab.reloaded()
    assert again.kept.damaged_file and "is not here" in again.kept.news[0]
    assert other.reloaded().kept.names()["koul"] == ("Koul", "sound")


def test_a_newer_store_is_left_alone(new_tab):
    with_own_area(new_tab())
    with closing(sqlite3.connect(store_path())) as connection:
        connection.execute(f"PRAGMA user_version = {database.SCHEMA_VERSION + 1}")
    before = store_path().read_bytes()
    assert "newer Reliefplan" in str(with_own_area(new_tab()).kept.failures)
    assert store_path().read_bytes() == before


def test_an_area_that_this_release_cannot_open_is_left_alone(new_tab):
    store, record = BrowserStore("a"), browser_store.Record([{"kind": "New", "fields": {}}], {})
    for key in "koul", "own-1":
        store.write(key, record, name=key, unfinished="", replaces=None)
    tab = new_tab(area="own-1")
    change(tab, budget=5)
    assert "own-1 cannot be opened" in tab.kept.news[0] and "koul" in tab.kept.failures
    assert store.read("koul")[0] == store.read("own-1")[0] == record


@pytest.mark.parametrize(
    ("cap", "value", "words"),
    [
        ("MOST_AREAS", 1, "A browser can keep 1 areas"),
        ("MOST_MEGABYTES", 0, "A browser can keep 0 MB"),
        ("MOST_MEGABYTES_IN_ALL", 0, "for all browsers together"),
    ],
)
def test_at_a_cap_the_visitor_is_told_and_nothing_is_evicted(new_tab, cap, value, words):
    tab = with_own_area(new_tab())
    first = tab.address["area"]
    with pytest.MonkeyPatch.context() as capped:
        capped.setattr(browser_store, cap, value)
        with_own_area(tab, "second.csv")
        assert words in tab.kept.failures[tab.address["area"]]
        assert own_names(tab) == ["camps", "second"] and own_names(new_tab()) == ["camps"]
        with tab as kept:
            kept.forget([first])
    tab.look()
    assert own_names(new_tab()) == ["second"]


@pytest.mark.parametrize("lock", ["BEGIN EXCLUSIVE", "BEGIN IMMEDIATE"])
def test_a_locked_store_is_called_locked_and_is_written_once_it_is_free(new_tab, monkeypatch, lock):
    monkeypatch.setattr(database, "_BUSY_SECONDS", 0)
    monkeypatch.setattr(database, "_BUSY_SECONDS_IF_LOCKED_BEFORE", 0)
    tab = with_own_area(new_tab())
    with closing(sqlite3.connect(store_path(), isolation_level=None)) as other_program:
        other_program.execute(lock)
        change(tab, budget=5)
        causes = str(tab.kept.failures)
        assert "Another program has locked" in causes and "read-only" not in causes
        with new_tab() as kept, pytest.raises(KeepingError, match="has locked"):
            kept.forget_all()
    assert tab.look() == tab.reloaded().look() and not tab.kept.failures
    assert tab.look().scenario.budget == 5 and not tab.kept.damaged_file


def test_an_area_in_a_locked_store_is_not_called_forgotten(new_tab, monkeypatch):
    monkeypatch.setattr(database, "_BUSY_SECONDS", 0)
    monkeypatch.setattr(database, "_BUSY_SECONDS_IF_LOCKED_BEFORE", 0)
    tab = with_own_area(new_tab())
    with closing(sqlite3.connect(store_path(), isolation_level=None)) as other_program:
        other_program.execute("BEGIN EXCLUSIVE")
        again = tab.reloaded()
    assert "cannot be opened for now" in again.kept.news[0] and own_names(again) == ["camps"]
