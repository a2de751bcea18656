"""Install Reliefplan into .venv if need be, then start it.

python run.py              start the app
python run.py test         run the tests; further arguments go to pytest
python run.py install      only install and compile, ready for use offline
python run.py ARGUMENTS    the same as `reliefplan ARGUMENTS`
"""

# Any Python from 3.6 on must be able to run this file, if only to say that it is too old.

import contextlib
import hashlib
import json
import os
import platform
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOG = ENVIRONMENT / "install.log"
EXTRAS = "", "test", "dev"  # each holds those before it
PYTEST = "-m", "pytest", "-n", "2", "--dist", "worksteal"
COMPILE = "-m", "reliefplan.planning.warm_up"

OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 15)
OLDEST_MACOS = 12
OLDEST_GLIBC = (2, 28)
DOWNLOADS = "https://www.python.org/downloads/"
USE_ANOTHER_COMPUTER = (
    "start Reliefplan on another computer with `python run.py --share`, and open it in this "
    "computer's browser."
)

NO_WHEELS = "No matching distribution|ResolutionImpossible|requires a different Python"
# Signs in pip's output, and what to do. The first that matches counts.
CAUSES = {
    "No space left|not enough space|Disk quota": (
        "The disk is full. Free 2 GB, and run this again."
    ),
    "enable-long-paths|WinError 206": (
        "This folder's path is too long for Windows. Move the folder to a short path, such as "
        "C:\\reliefplan, and run this again."
    ),
    r"OSError: \[(Errno (13|30)|WinError (5|32))\]": (
        "A file in .venv is in use, or may not be changed. Close Reliefplan if it is running, "
        "check that you may write in this folder, and run this again."
    ),
    "CERTIFICATE_VERIFY_FAILED": (
        "The download's certificate was not trusted. Check this computer's date, and sign in to "
        "the network if it asks for that. On an office network, ask for its certificate file, "
        "and set PIP_CERT to its path."
    ),
    "connection broken|ConnectionError|ProxyError|timed out|HTTP error|incomplete-download"
    "|DO NOT MATCH THE HASHES": (
        "The packages could not be downloaded. Check the internet connection, and run this "
        "again. Behind a proxy, set HTTPS_PROXY to its address."
    ),
}


class System(NamedTuple):
    """What decides which ready-made packages (wheels) can be installed."""

    name: str
    version: "tuple[int, ...]"  # of macOS, or of Linux's C library
    processor: str  # the one that Python was built for
    python: "tuple[int, ...]"

    def __str__(self) -> str:
        name = f"macOS {dotted(self.version)}" if self.name == "macOS" else self.name
        return f"{name} ({self.processor}) with Python {dotted(self.python)}"


def dotted(version: "tuple[int, ...]") -> str:
    return ".".join(map(str, version))


def this_system() -> System:
    name = platform.system()
    # On Windows, platform.machine() says ARM even in an Intel build of Python.
    machine = sysconfig.get_platform() if name == "Windows" else platform.machine()
    processor = "Intel or AMD" if re.search("x86_64|amd64", machine) else machine
    processor = "ARM" if re.search("arm64|aarch64", machine) else processor
    processor = "32-bit" if sys.maxsize < 2**32 else processor
    version = platform.libc_ver()[1] if name == "Linux" else ""
    if name == "Darwin":
        name, version = "macOS", platform.mac_ver()[0]
        if version == "10.16":  # what every later macOS tells a Python built for older ones
            version = str(int(platform.release().split(".")[0]) - 9)
    numbers = tuple(map(int, re.findall(r"\d+", version)[:2]))
    return System(name, numbers, processor, tuple(sys.version_info[:2]))


def newest_python(system: System) -> "tuple[int, ...]":
    """The last Python that has wheels for every pin. tools/renew_pins.py checks these."""
    if system.name == "macOS" and system.processor != "ARM":
        return (3, 13)  # numba
    if system.name == "macOS" and system.version < (14,):
        return (3, 12)  # pyproj
    return NEWEST_PYTHON


def has_rasters_as_extra(system: System) -> bool:
    """Whether this is a Mac with wheels for rasterio. Other systems get it as a dependency."""
    oldest_macos = 14 if system.processor == "ARM" and system.python < (3, 15) else 15
    return system.name == "macOS" and system.version >= (oldest_macos,)


def way_out(system: System) -> str:
    """Say what to do on a system that is known to lack wheels. For any other, return ''."""
    if system.name == "macOS" and system.version < (OLDEST_MACOS,):
        return f"Update to macOS {OLDEST_MACOS} or later, or {USE_ANOTHER_COMPUTER}"
    if system.name == "Linux" and system.version < OLDEST_GLIBC:
        return (
            f"Use a Linux with glibc {dotted(OLDEST_GLIBC)} or later, such as Ubuntu 20.04, or "
            f"{USE_ANOTHER_COMPUTER}"
        )
    newest = dotted(newest_python(system))
    if system.name == "Windows" and system.processor != "Intel or AMD":
        return (
            f'Install Python {newest} with the "Windows installer (64-bit)" from {DOWNLOADS}, '
            f"which also works on Windows 11 for ARM. Then run: py -V:{newest} run.py"
        )
    if system.processor not in ("Intel or AMD", "ARM"):
        return f"Use a 64-bit system and Python, or {USE_ANOTHER_COMPUTER}"
    if not OLDEST_PYTHON <= system.python <= newest_python(system):
        command = f"py -{newest}" if system.name == "Windows" else f"python{newest}"
        return (
            f"It needs a Python from {dotted(OLDEST_PYTHON)} to {newest} there. Install Python "
            f"{newest} from {DOWNLOADS}; your other Python can stay. Then run: {command} run.py"
        )
    return ""


def cause_of_failure(output: str, system: System) -> str:
    """Turn pip's output into a cause and a cure."""
    lacks_wheels = re.search(NO_WHEELS, output)
    if lacks_wheels and way_out(system):  # a better connection would not help
        return f"Reliefplan cannot be installed on {system}. {way_out(system)}"
    for signs, cause in CAUSES.items():  # with no connection, pip finds no wheels either
        if re.search(signs, output):
            return cause
    if lacks_wheels:
        named = re.search(r"(?:found for|\(constraint\)) ([\w.-]+)", output)
        return (
            f"No ready-made package of {named[1] if named else 'a dependency'} was found for "
            f"{system}. Use the standard Python from {DOWNLOADS}. If pip is set to use your "
            f"office's own package server, ask for it to be updated. Or {USE_ANOTHER_COMPUTER}"
        )
    last_lines = "\n".join(output.strip().splitlines()[-5:])
    return f"The installation failed on {system}. It ended with:\n{last_lines}"


def python(*arguments: str, folder: "Path | None" = None) -> int:
    try:
        process = subprocess.Popen([str(PYTHON), *arguments], cwd=folder)
    except OSError:
        return 1
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child got it too, and decides when to end
            continue


def captured(*arguments: str) -> "tuple[bool, str]":
    """Run the environment's Python. Return whether it succeeded, and all that it printed."""
    try:
        done = subprocess.run(
            [str(PYTHON), *arguments],
            cwd=ROOT,
            env={**os.environ, "PYTHONIOENCODING": "utf-8"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    except OSError as error:
        return False, str(error)
    return done.returncode == 0, done.stdout.decode("utf-8", "replace")


def system_of_environment() -> "System | None":
    """Return None if .venv is missing or broken."""
    works, output = captured("-c", "import json, pip, run; print(json.dumps(run.this_system()))")
    if not works:
        return None
    name, version, processor, python_version = json.loads(output.splitlines()[-1])
    return System(name, tuple(version), processor, tuple(python_version))


def prepare_environment() -> System:
    """Make .venv, unless it is there with a Python that will do. Return its system."""
    here, existing = this_system(), system_of_environment()
    if existing and not way_out(existing):
        return existing
    if here.python < OLDEST_PYTHON:
        sys.exit(f"Reliefplan cannot be installed on {here}. {way_out(here)}")
    if existing != here:
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError, SystemExit):
            sys.exit(
                f"Could not make {ENVIRONMENT}. Check that you may write there. "
                "On Debian or Ubuntu, install python3-venv first."
            )
    return here


def pip_install(extra: str) -> "tuple[bool, str]":
    options = ["--disable-pip-version-check", "--no-input", "--progress-bar", "off"]
    if extra not in ("test", "dev"):  # a planner has no compiler, so building would fail obscurely
        options += ["--only-binary", ":all:"]
    target = f".[{extra}]" if extra else "."
    works, output = captured(
        "-m", "pip", "install", *options, "-c", "constraints.txt", "-e", target
    )
    point_to_code()
    with contextlib.suppress(OSError):  # a full disk must still be reported
        LOG.write_text(output, encoding="utf-8")
    return works, output


def point_to_code() -> None:
    """Python 3.11 on Windows misreads the path that pip notes if it has accents, as in Thiès."""
    for note in ENVIRONMENT.glob("Lib/site-packages/*reliefplan*.pth"):
        note.write_text(os.path.relpath(ROOT / "core", note.parent), encoding="ascii")


def stamp_of(extra: str) -> Path:
    return ENVIRONMENT / f"reliefplan-{extra or 'app'}.installed"


def install(extra: str = "") -> None:
    """Install, unless this was done for the same dependencies. That keeps later starts offline."""
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(lists + bytes(ROOT)).hexdigest()
    stamp = stamp_of(extra)
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    system = prepare_environment()
    print("Installing Reliefplan. This needs the internet, once.", file=sys.stderr)
    works, output = pip_install(extra)
    if works and has_rasters_as_extra(system):
        works, output = pip_install("rasters")
    if not works:
        sys.exit(f"{cause_of_failure(output, system)}\nThe details are in {LOG}")
    for held in EXTRAS[: EXTRAS.index(extra) + 1]:
        stamp_of(held).write_text(wanted, encoding="ascii")


def main(arguments: "list[str]") -> int:
    if arguments[:1] == ["test"]:
        install("test")
        # Compiling first spares each test process from doing it.
        return python(*COMPILE) or python(*PYTEST, *arguments[1:], folder=ROOT)
    install()
    if arguments == ["install"]:
        print("Compiling the solvers.", file=sys.stderr)
        return python(*COMPILE)
    return python("-m", "reliefplan", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to finish installing.")
