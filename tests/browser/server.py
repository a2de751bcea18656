"""The app as a process of its own, on a free loopback port."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path


def app_command():
    installed = os.environ.get("RELIEFPLAN_TEST_COMMAND")
    return [installed] if installed else [sys.executable, "-m", "reliefplan"]


@contextmanager
def running_app(**environment):
    """Yield the app's address. It runs in an empty folder, as an installed copy would."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "server.log")
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*app_command(), "--no-browser", "--port", str(port)],
                cwd=folder,
                env={**os.environ, **environment},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            _wait_for(port, process, log)
            yield f"http://localhost:{port}"
        finally:
            process.kill()
            process.wait()
        printed = log.read_text(encoding="utf-8", errors="replace")
        assert "A page failed" not in printed and "Uncaught app" not in printed, printed


def _wait_for(port, process, log):
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("localhost", port), timeout=1).close()
            return
        except OSError:
            time.sleep(0.2)
    raise AssertionError(f"the app did not start: {log.read_text(encoding='utf-8')}")
