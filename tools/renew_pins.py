"""Write constraints.txt, and check that every supported system has wheels for it.

python -m tools.renew_pins                        follow pyproject.toml, keeping the other pins
python -m tools.renew_pins --upgrade              take the newest of everything
python -m tools.renew_pins --upgrade-package X    take the newest X
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import run

PINS = run.ROOT / "constraints.txt"
HEADER = "# Written by `python -m tools.renew_pins`. See CONTRIBUTING.md.\n"
# Each system at which the wheels change, with uv's name for it.
PLATFORMS = [
    ("Windows", (), "Intel or AMD", "x86_64-pc-windows-msvc"),
    ("Linux", run.OLDEST_GLIBC, "Intel or AMD", "x86_64-manylinux_{}_{}".format(*run.OLDEST_GLIBC)),
    ("Linux", run.OLDEST_GLIBC, "ARM", "aarch64-manylinux_{}_{}".format(*run.OLDEST_GLIBC)),
    ("macOS", (run.OLDEST_MACOS,), "Intel or AMD", "x86_64-apple-darwin"),
    ("macOS", (15,), "Intel or AMD", "x86_64-apple-darwin"),
    ("macOS", (run.OLDEST_MACOS,), "ARM", "aarch64-apple-darwin"),
    ("macOS", (14,), "ARM", "aarch64-apple-darwin"),
    ("macOS", (15,), "ARM", "aarch64-apple-darwin"),
]


def supported_systems() -> Iterator[tuple[run.System, str]]:
    for name, version, processor, platform in PLATFORMS:
        for minor in range(run.OLDEST_PYTHON[1], run.NEWEST_PYTHON[1] + 1):
            if not run.way_out(system := run.System(name, version, processor, (3, minor))):
                yield system, platform


def find_uv(folder: Path) -> str:
    """Return the resolver uv, which is installed in this folder if the computer lacks it."""
    if found := shutil.which("uv"):
        return found
    venv.create(folder, with_pip=True)
    scripts = folder / run.PYTHON.parent.name
    subprocess.run([scripts / "pip", "install", "-q", "uv"], check=True)
    return str(scripts / "uv")


def resolve(uv: str, *options: str, **variables: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [uv, "pip", "compile", "pyproject.toml", "--python", sys.executable, *options],
        cwd=run.ROOT,
        env=os.environ | {"UV_PYTHON_DOWNLOADS": "never"} | variables,
        capture_output=True,
        encoding="utf-8",
    )


def missing_wheels(uv: str, pins: Path) -> list[str]:
    def fault(system: run.System, platform: str) -> str:
        options = ["--python-platform", platform, "--python-version", run.dotted(system.python)]
        options += ["--extra", "rasters"] if run.has_rasters_as_extra(system) else []
        options += ["--only-binary", ":all:"]
        macos = system.version[0] if system.name == "macOS" else run.OLDEST_MACOS
        found = resolve(uv, *options, "-c", pins.as_uri(), MACOSX_DEPLOYMENT_TARGET=f"{macos}.0")
        return f"{system}:\n{found.stderr}" if found.returncode else ""

    with ThreadPoolExecutor(4) as pool:  # most of the time goes in waiting for the network
        return list(filter(None, pool.map(lambda each: fault(*each), supported_systems())))


def main(options: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        uv = find_uv(Path(folder) / "uv")
        pins = Path(shutil.copy(PINS, folder))  # uv keeps the versions that it finds there
        found = resolve(
            uv,
            *("--universal", "--python-version", run.dotted(run.OLDEST_PYTHON)),
            *("--extra", "dev", "--extra", "rasters"),
            *("--no-header", "--no-annotate", "--output-file", str(pins), *options),
        )
        if faults := [found.stderr] if found.returncode else missing_wheels(uv, pins):
            sys.exit("\n".join([*faults, f"{PINS.name} is unchanged."]))
        PINS.write_text(HEADER + pins.read_text(encoding="utf-8"), encoding="utf-8", newline="\n")
    print(f"Wrote {PINS.name}. All {len(list(supported_systems()))} supported systems have wheels.")


if __name__ == "__main__":
    main(sys.argv[1:])
