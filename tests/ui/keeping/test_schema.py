"""The schema names all that is kept, drops nothing unseen, and opens every release's stores."""

import copy
import dataclasses
import gzip
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from reliefplan.model import Area, Scenario
from reliefplan.storage import scenario_file
from reliefplan.storage.kept_work.browser_store import BrowserStore
from reliefplan.storage.kept_work.database import SCHEMA_VERSION, store_path
from reliefplan.storage.kept_work.from_schema_1 import migrated
from reliefplan.storage.kept_work.packing import DOES_NOT_FIT, Fields, Key, Parts
from reliefplan.ui.keeping import schema
from tests.readers.files import FIXTURES
from tests.ui.keeping.make_fixture import all_steps
from tests.ui.keeping.planning import change, pin, retype, with_own_area

KEPT_CLASSES = [each for each in vars(schema).values() if isinstance(each, Fields)]


def field_names(kind):
    return sorted(each.name for each in dataclasses.fields(kind))


def install(name):
    store_path().parent.mkdir()
    shutil.copyfile(FIXTURES / f"kept-work-{name}.sqlite3", store_path())


def user_version():
    with closing(sqlite3.connect(store_path())) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def assert_holds(found, expected, where=""):
    """Classes may have gained fields since the account was written."""
    if isinstance(expected, list) and isinstance(found, dict):  # 1.1.0 had lists for left-out rows
        found = list(found["fields"].values())
    if isinstance(expected, dict):
        for name, each in expected.items():
            assert_holds(found[name], each, f"{where}/{name}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for index, each in enumerate(expected):
            assert_holds(found[index], each, f"{where}/{index}")
    else:
        assert found == expected, where


@pytest.mark.parametrize("form", KEPT_CLASSES, ids=lambda form: form.kind.__name__)
def test_the_schema_names_every_field_of_a_kept_class(form):
    named = sorted([*(key.field for key in form.keys), *form.not_kept])
    assert named == field_names(form.kind), "Add a Key to ui/keeping/schema.py"


@pytest.mark.parametrize(
    ("kind", "written"), [(Scenario, scenario_file.ScenarioFile), (Area, scenario_file._AreaPart)]
)
def test_the_scenario_file_holds_every_field_of_a_scenario(kind, written):
    assert set(field_names(kind)) <= written.model_fields.keys()


@pytest.mark.parametrize("release", ["1.1.0", "1.2.0"])
def test_a_release_s_store_opens_whole_with_every_step_of_undo(new_tab, release):
    install(release)
    account = json.loads(gzip.decompress((FIXTURES / f"kept-work-{release}.json.gz").read_bytes()))
    for browser, expected in account.items():
        found = all_steps(new_tab, browser)
        assert found.keys() == expected.keys()
        assert_holds(found, expected)


def test_an_older_store_is_unchanged_until_it_is_written_and_then_keeps_its_steps(new_tab):
    install("1.1.0")
    before, tab = store_path().read_bytes(), new_tab(area="mbayene")
    first, other = tab.look().scenario, tab.reloaded()
    assert store_path().read_bytes() == before and user_version() == 1
    steps = len(tab.kept.store.read("mbayene")[0].versions)
    pin(tab, "New")
    assert user_version() == SCHEMA_VERSION
    assert len(tab.kept.store.read("mbayene")[0].versions) == steps + 1
    pin(other, "Other")
    pinned = tab.reloaded().look().scenario.pinned
    assert pinned[:2] == first.pinned and [plan.name for plan in pinned[2:]] == ["New", "Other"]


def test_a_stored_name_outlives_its_class_and_its_field():
    before = dataclasses.make_dataclass("Before", ["far_km"])
    after = dataclasses.make_dataclass("After", ["long_walk_km", "rounds"])
    document = Fields(before, Key("far_km")).pack(before(3), Parts())
    later = Fields(after, Key("far_km", field="long_walk_km"), Key("rounds", if_missing=1))
    assert document == {"far_km": 3} and later.unpack(document, Parts()) == after(3, 1)


def objects_in(document, path=()):
    if isinstance(document, dict):
        yield path, document
        for name, each in document.items():
            yield from objects_in(each, (*path, name))


def test_an_unknown_or_missing_key_is_refused_wherever_it_is(new_tab):
    retype(tab := with_own_area(new_tab()), "7")
    record, _revision = tab.kept.store.read(tab.address["area"])
    document, refused = copy.deepcopy(record.versions[-1]), 0
    added_later = {name for form in KEPT_CLASSES for name in form._added}

    def is_refused():
        try:
            schema.AREA_WORK.unpack(document, Parts(record.parts))
        except DOES_NOT_FIT:
            return True
        return False

    for path, each in list(objects_in(document)):
        if not each or "villages" in each:  # its keys are slots or headings, and all are kept
            continue
        each["surprise"] = 1
        assert is_refused(), path
        del each["surprise"]
        # As in a scenario file, a setting that is left out has its default.
        for name in [] if "settings" in path else each.keys() - added_later:
            value = each.pop(name)
            assert is_refused(), (path, name)
            each[name], refused = value, refused + 1
    assert refused > 50 and not is_refused()


def test_the_migration_passes_on_a_key_that_it_does_not_know(new_tab):
    install("1.1.0")
    with closing(sqlite3.connect(store_path())) as database:
        (content,) = database.execute("SELECT content FROM areas WHERE key = 'mbayene'").fetchone()
    first = json.loads(content)[0]
    first["fields"]["workspace"]["fields"]["surprise"] = 1
    (version,), parts = migrated([first], {})
    with pytest.raises(ValueError, match="surprise"):
        schema.AREA_WORK.unpack(version, Parts(parts))


def test_a_step_that_cannot_be_opened_is_named_and_changes_nothing(new_tab):
    change(tab := with_own_area(new_tab()), budget=5)
    store, key = BrowserStore("a"), tab.address["area"]
    record, revision = store.read(key)
    record.versions[-2]["surprise"] = 1
    store.write(key, record, name="camps", unfinished="", replaces=revision)
    with (tab := tab.reloaded()) as kept:
        kept.undo()
    assert "nothing was undone" in tab.kept.news[0] and tab.look().scenario.budget == 5
