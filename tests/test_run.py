"""run.py, and the pins that it installs."""

import ast
import importlib.metadata
import re
import sys
import tomllib

import pytest
from packaging.markers import default_environment
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from run import System
from tools.renew_pins import supported_systems

INTEL = "Intel or AMD"
WINDOWS = System("Windows", (), INTEL, (3, 13))
PROJECT = tomllib.loads((run.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NO_WHEELS = "ERROR: No matching distribution found for numba<0.69,>=0.62.1"
OFFLINE = (
    "WARNING: Retrying (Retry(total=0)) after connection broken by 'NewConnectionError(...)'\n"
    + NO_WHEELS
)


def applying(lines, system):
    environment = default_environment() | {
        "sys_platform": {"Windows": "win32", "macOS": "darwin", "Linux": "linux"}[system.name],
        "platform_machine": "x86_64" if system.processor == INTEL else "arm64",
        "python_version": run.dotted(system.python),
        "python_full_version": run.dotted((*system.python, 0)),
    }
    found = [Requirement(line) for line in lines if not line.startswith("#")]
    return [each for each in found if not each.marker or each.marker.evaluate(environment)]


def test_every_dependency_has_one_pin_that_it_allows_on_every_supported_system():
    lines = (run.ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    extras = PROJECT["optional-dependencies"]
    wanted = PROJECT["dependencies"] + [
        line for extra in extras.keys() - {"benchmarks"} for line in extras[extra]
    ]
    for system, _platform in supported_systems():
        pins = applying(lines, system)
        versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
        assert len(versions) == len(pins)
        for each in applying(wanted, system):
            if each.name != "reliefplan":
                assert versions[canonicalize_name(each.name)] in each.specifier, (each, system)


def test_every_package_that_the_code_imports_is_declared():
    lines = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["nsga2"]
    declared = {canonicalize_name(Requirement(line).name) for line in lines} | {"distributed"}
    imported = {
        name
        for path in (run.ROOT / "core").rglob("*.py")
        for name in re.findall(
            r"(?m)^ *(?:import (?=[\w.]+(?: as \w+)?(?:  #|$))|from (?=[\w.]+ import ))(\w+)",
            path.read_text(encoding="utf-8"),
        )
    } - {"reliefplan", *sys.stdlib_module_names}
    assert {"branca", "starlette", "pyogrio"} <= imported
    providers = importlib.metadata.packages_distributions()
    for name in imported:
        assert declared & set(map(canonicalize_name, providers.get(name, [name]))), name


def test_an_old_python_can_read_the_script_that_tells_it_so():
    assert ast.parse((run.ROOT / "run.py").read_bytes(), feature_version=(3, 6))


@pytest.mark.parametrize(
    ("system", "named", "cure"),
    [
        (System("macOS", (11, 7), INTEL, (3, 12)), "macOS 11.7 (Intel", "Update to macOS 12"),
        (System("macOS", (15, 1), INTEL, (3, 14)), "Python 3.14", "python3.13 run.py"),
        (System("macOS", (13, 6), "ARM", (3, 13)), "macOS 13.6 (ARM)", "python3.12 run.py"),
        (System("Windows", (), "ARM", (3, 13)), "Windows (ARM)", "Windows installer (64-bit)"),
        (System("Windows", (), "32-bit", (3, 13)), "(32-bit)", "Windows installer (64-bit)"),
        (System("Windows", (), INTEL, (3, 99)), "Python 3.99", "py -3.15 run.py"),
        (System("Linux", (2, 17), INTEL, (3, 12)), "Linux", "glibc 2.28"),
        (System("Linux", (2, 36), "32-bit", (3, 12)), "Linux (32-bit)", "--share"),
    ],
)
def test_a_system_without_wheels_is_named_with_a_way_out(system, named, cure):
    for output in NO_WHEELS, OFFLINE:
        message = run.cause_of_failure(output, system)
        assert named in message and cure in message and "internet" not in message


@pytest.mark.parametrize(
    ("output", "cure"),
    [
        (OFFLINE, "internet connection"),
        ("connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED])'", "PIP_CERT"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("due to an OSError: [WinError 5] Access is denied: 'a.pyd'", "Close Reliefplan"),
        ("HINT: see pip.pypa.io/warnings/enable-long-paths", "short path"),
        (NO_WHEELS, "No ready-made package of numba was found for Windows"),
        ("Something unforeseen", "It ended with:\nSomething unforeseen"),
    ],
)
def test_causes_of_failure_are_told_apart(output, cure):
    message = run.cause_of_failure(output, WINDOWS)
    assert cure in message and ("internet" in message) == (output == OFFLINE)


@pytest.fixture
def installing(tmp_path, monkeypatch):
    """Return a function that installs on a made-up system, and lists what pip was given."""
    for name in "pyproject.toml", "constraints.txt", "python":
        (tmp_path / name).touch()
    paths = {"ROOT": "", "ENVIRONMENT": "", "PYTHON": "python", "LOG": "install.log"}
    for name, path in paths.items():
        monkeypatch.setattr(run, name, tmp_path / path)

    def install(system, output=""):
        calls = []
        monkeypatch.setattr(run, "prepare_environment", lambda: system)
        monkeypatch.setattr(run, "captured", lambda *a: calls.append(a) or (not output, output))
        run.install()
        return [" ".join(call) for call in calls]

    return install


def test_pins_are_installed_once_and_again_when_they_change(installing, tmp_path):
    with pytest.raises(SystemExit, match="internet"):
        installing(WINDOWS, OFFLINE)
    assert (tmp_path / "install.log").read_text(encoding="utf-8") == OFFLINE
    (call,) = installing(WINDOWS)
    assert "-c constraints.txt" in call and "--only-binary :all:" in call
    assert installing(WINDOWS) == []
    (tmp_path / "constraints.txt").write_bytes(b"numpy==9")
    assert installing(WINDOWS) == [call]


@pytest.mark.parametrize(
    ("macos", "processor", "has_rasters"),
    [(13, "ARM", False), (14, "ARM", True), (14, INTEL, False), (15, INTEL, True)],
)
def test_only_a_mac_with_wheels_for_rasters_gets_them(installing, macos, processor, has_rasters):
    calls = installing(System("macOS", (macos, 0), processor, (3, 12)))
    assert calls[-1].endswith(".[rasters]") == has_rasters


@pytest.mark.parametrize(
    ("existing", "is_made"),
    [(None, True), ((3, 99), True), ((3, 12), False), (WINDOWS.python, False)],
)
def test_an_environment_is_remade_only_if_its_python_will_not_do(monkeypatch, existing, is_made):
    made, before = [], existing and WINDOWS._replace(python=existing)
    monkeypatch.setattr(run, "this_system", lambda: WINDOWS)
    monkeypatch.setattr(run, "system_of_environment", lambda: before)
    monkeypatch.setattr(run.venv, "create", lambda *a, **k: made.append(a))
    assert run.prepare_environment() == (WINDOWS if is_made else before)
    assert bool(made) == is_made


def test_the_system_that_runs_these_tests_is_known_to_work():
    assert run.way_out(run.this_system()) == ""
