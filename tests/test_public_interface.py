"""Released names. They may be added to, but removing or renaming one breaks users' programs."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import reliefplan
from reliefplan.cli import main
from reliefplan.model.scenario import PART_OF_SETTING

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

FUNCTIONS = [n for n in reliefplan.__all__ if inspect.isfunction(getattr(reliefplan, n))]
ARGUMENTS = {
    "load": "area sites distances",
    "route": "scenario roads barriers off_path_km seasonal_streams_block leave_out walk_on "
    "kind_column control",
    "solve": "scenario control",
    "plan_for_budget": "scenario control",
    "evaluate": "scenario open stocks",
    "walk_curve": "scenario control",
    "measure": "flows far_km",
    "standing": "front cost uncovered",
    "difference": "before after",
    "compare": "scenario control",
    "gain_curve": "scenario control",
    "alternatives": "scenario tolerance control",
    "sensitivity": "scenario experiment values control",
    "stress": "scenario open error draws seed control stocks",
    "export": "scenario path open table language control stocks centre_pages",
    "Village": "id name population latitude longitude",
    "Site": "id name latitude longitude capacity cost village",
    "Area": "name villages sites distances_km credit",
    "PinnedPlan": "name open stocks",
}
SETTINGS = (
    "reach_km need capacity_factor unit_cost fixed_cost detour behaviour max_centre_capacity "
    "max_centres must_open exclude max_total_capacity max_uncovered solver steps flow_tolerance "
    "gap_tolerance method time_limit max_evaluations seed currency unit kg_per_unit "
    "aim tolerance max_walk_km ration_days"
)
ROUTING = "roads barriers off-path-km seasonal-streams leave-out walk-on kind-column"
OWN_OPTIONS = {
    "front": "json",
    "plan": "json budget open",
    "compare": "json budget",
    "export": "budget open out table language centre-pages",
    "sweep": "json vary split-by out scheduler",
}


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
    for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text("utf-8"), re.M)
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
