"""The app as a process of its own on a free loopback port, for benchmarks and browser tests."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

_START_SECONDS = 120


class App(NamedTuple):
    port: int
    pid: int

    @property
    def url(self) -> str:
        return f"http://localhost:{self.port}"


def app_command() -> list[str]:
    installed = os.environ.get("RELIEFPLAN_TEST_COMMAND")
    return [installed] if installed else [sys.executable, "-m", "reliefplan"]


@contextmanager
def running_app(port: int = 0, **environment: str) -> Iterator[App]:
    """Run the app in an empty folder with nothing cached or kept. Raises if it logged a fault."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "server.log")
        settings = {"RELIEFPLAN_OFFLINE": "1", "RELIEFPLAN_CACHE": folder}
        settings |= {"RELIEFPLAN_KEEP": "1", "RELIEFPLAN_DATA": folder, **environment}
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*app_command(), "--no-browser", "--port", str(port)],
                cwd=folder,
                env={**os.environ, **settings},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            started = _answers(port, process)
            if started:
                yield App(port, process.pid)
        finally:
            _kill_with_children(process)
            process.wait()
        printed = log.read_text(encoding="utf-8", errors="replace")
        if not started or "Traceback" in printed:
            raise RuntimeError(f"The app failed:\n{printed}")


def _kill_with_children(process: subprocess.Popen[bytes]) -> None:
    """The app's compiler would otherwise go on for a minute."""
    with suppress(psutil.NoSuchProcess):
        for child in psutil.Process(process.pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                child.kill()
    process.kill()


def _answers(port: int, process: subprocess.Popen[bytes]) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("localhost", port), timeout=1).close()
        except OSError:
            time.sleep(0.2)
        else:
            return True
    return False
