"""Released names. They may be added to, but removing or renaming one breaks users' programs."""

import doctest
import inspect
import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

import reliefplan
from reliefplan.cli import main
from reliefplan.model.scenario import PART_OF_SETTING
from tests.ui.visiting import start

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]

FUNCTIONS = [n for n in reliefplan.__all__ if inspect.isfunction(getattr(reliefplan, n))]
ARGUMENTS = {
    "load": "area sites distances",
    "route": "scenario roads barriers off_path_km seasonal_streams_block leave_out walk_on "
    "kind_column control closures reopen",
    "solve": "scenario control",
    "plan_for_budget": "scenario control",
    "evaluate": "scenario open stocks register",
    "walk_curve": "scenario control",
    "measure": "flows far_km",
    "standing": "front cost uncovered",
    "difference": "before after",
    "compare": "scenario control",
    "gain_curve": "scenario control",
    "alternatives": "scenario tolerance control",
    "sensitivity": "scenario experiment values control",
    "stress": "scenario open error draws seed control stocks register drift",
    "export": "scenario path open table language control stocks centre_pages register",
    "Village": "id name population latitude longitude",
    "Site": "id name latitude longitude capacity cost village",
    "Area": "name villages sites distances_km credit",
    "PinnedPlan": "name open stocks register",
    "Registration": "village centre people",
    "Commodity": "name grams_per_day pack_kg",
}
SETTINGS = (
    "reach_km need capacity_factor unit_cost fixed_cost detour behaviour max_centre_capacity "
    "max_centres must_open exclude max_total_capacity max_uncovered solver steps flow_tolerance "
    "gap_tolerance method time_limit max_evaluations seed currency unit kg_per_unit "
    "aim tolerance max_walk_km ration_days registered max_centre_people max_days ration "
    "kits_per_household people_per_household stock_tonnes cost_per_tonne cost_per_person_month "
    "people_per_day start_date truck_tonnes"
)
ROUTING = (
    "roads barriers off-path-km seasonal-streams leave-out walk-on kind-column closures reopen"
)
OWN_OPTIONS = {
    "front": "json",
    "plan": "json budget open",
    "compare": "json budget",
    "export": "budget open out table language centre-pages",
    "sweep": "json vary split-by out scheduler",
}
REGISTERED = "--aim sized --registered --ration-days 30"
PLAN = "open cost uncovered lower_bound status"
JSON_KEYS = {
    "front mbayene": {"": "status total_need thinned", "plans": PLAN},
    f"plan koul {REGISTERED}": {
        "": f"{PLAN} aim hardship mean_walk_km walk_gap left_out people_with_nothing registered "
        "mean_walk_of_everyone_km closures cut_off",
        "flows": "village centre people km",
        "centres": "id capacity arrivals stock kg truckloads days",
        "calendar": "centre day village people",
    },
    "compare mbayene --budget 52000": dict.fromkeys(
        ("equilibrium_plan", "nearest_plan", "cautious_plan"),
        "open cost uncovered_if_equilibrium uncovered_if_nearest status gap",
    ),
    "check koul": {
        "": "warnings notes left_out districts",
        "villages": "id name population latitude longitude",
        "sites": "id name latitude longitude capacity cost village",
    },
}
GIS_FIELDS = {
    "centre": "name id stock stock_kg capacity arrivals share cost kg truckloads days",
    "village": "name id population share at_home km centre centre_name day last_day",
    "flow": "name village centre people km day last_day",
}


@pytest.mark.parametrize("command", JSON_KEYS)
def test_json_keeps_its_keys(command):
    printed = json.loads(CliRunner().invoke(main, [*command.split(), "--json"]).stdout)
    for key, released in JSON_KEYS[command].items():
        part = printed[key] if key else printed
        assert set(released.split()) <= set(part[0] if isinstance(part, list) else part), key


def test_gis_files_keep_their_fields(tmp_path):
    path = tmp_path / "plan.geojson"
    CliRunner().invoke(main, ["export", "koul", *REGISTERED.split(), "--out", str(path)])
    features = [each["properties"] for each in json.loads(path.read_bytes())["features"]]
    assert {each["kind"] for each in features} == GIS_FIELDS.keys()
    for fields in features:
        assert set(GIS_FIELDS[fields["kind"]].split()) <= fields.keys()


def test_addresses_keep_their_pages_and_keys():
    asked = {"area": "mbayene", "budget": "60000", "aim": "sized", "exclude": "8,9", "lang": "fr"}
    asked |= {"open": "2,3", "stocks": "100,200.5", "register": "1:2:50"}
    assert start(**asked).query_params == asked
    pages = {path.stem for path in (ROOT / "pages").glob("*.py")}
    assert {"explore", "compare", "sensitivity", "data", "method", "guide"} <= pages


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_keep_their_names_and_order(name):
    released = ARGUMENTS[name].split()
    assert (
        list(inspect.signature(getattr(reliefplan, name)).parameters)[: len(released)] == released
    )


@pytest.mark.parametrize("command", OWN_OPTIONS)
def test_commands_keep_their_options(command):
    released = f"{SETTINGS.replace('_', '-')} {OWN_OPTIONS[command]} sites distances".split()
    released += ROUTING.split()
    offered = {flag for option in main.commands[command].params for flag in option.opts}
    assert {f"--{name}" for name in released} <= offered


def test_all_that_is_public_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [
        n for n in (*reliefplan.__all__, *PART_OF_SETTING) if not re.search(rf"\b{n}\b", manual)
    ] == []


@pytest.mark.parametrize(
    ("page", "printed"), [("README.md", "493860.0 1119 proven"), ("docs/library.md", "('1', ")]
)
def test_the_examples_run(page, printed, capsys):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    exec(example, {})
    assert printed in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_documents_its_parameters_and_its_example_holds(name, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    function = getattr(reliefplan, name)
    manual = inspect.getdoc(function)
    assert [p for p in inspect.signature(function).parameters if f"\n    {p}: " not in manual] == []
    assert "Raises:" in manual or "raises nothing" in manual
    names = vars(reliefplan) | {"folder": tmp_path}
    example = doctest.DocTestParser().get_doctest(manual, names, name, None, None)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed
