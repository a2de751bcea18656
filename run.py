"""Install Reliefplan into .venv if need be, then start it.

python run.py              start the app
python run.py test         run the tests; further arguments go to pytest
python run.py install      only install and compile, ready for use offline
python run.py ARGUMENTS    the same as `reliefplan ARGUMENTS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
EXTRAS = "", "test", "dev"  # each holds those before it
PYTEST = "-m", "pytest", "-n", "2", "--dist", "worksteal"
COMPILE = "-m", "reliefplan.planning.warm_up"


def python(*arguments: str, quiet: bool = False, folder: "Path | None" = None) -> int:
    output = subprocess.DEVNULL if quiet else None
    try:
        process = subprocess.Popen([PYTHON, *arguments], stdout=output, stderr=output, cwd=folder)
    except OSError:
        return 1
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child got it too, and decides when to end
            continue


def stamp_of(extra: str) -> Path:
    return ENVIRONMENT / f"reliefplan-{extra or 'app'}.installed"


def install(extra: str = "") -> None:
    """Install, unless this was done for the same dependencies. That keeps later starts offline."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = stamp_of(extra)
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Installing Reliefplan. This needs the internet, once.", file=sys.stderr)
    if python("-m", "pip", "--version", quiet=True):
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError, SystemExit):
            sys.exit(
                f"Could not make {ENVIRONMENT}. Check that you may write there. "
                "On Debian or Ubuntu, install python3-venv first."
            )
    target = f".[{extra}]" if extra else "."
    if python(
        "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", target, folder=ROOT
    ):
        sys.exit("The installation failed. Check the internet connection, and run this again.")
    for held in EXTRAS[: EXTRAS.index(extra) + 1]:
        stamp_of(held).write_text(wanted, encoding="ascii")


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Reliefplan needs Python 3.11 or later: see https://www.python.org/downloads/")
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
    sys.exit(main(sys.argv[1:]))
