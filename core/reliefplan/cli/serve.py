"""Starting the app."""

import runpy
import socket
import sys

import psutil

from reliefplan.cli.output import say
from reliefplan.storage.bundled import APP_FOLDER

_USUAL_PORT = 8501


def serve(*, port: int | None, share: bool, browser: bool) -> None:
    """Run Streamlit in this process until it is interrupted."""
    flags = [] if browser else ["--server.headless", "true"]
    if share:
        port = port or _USUAL_PORT
        # Streamlit finds its address by way of the internet, which a workshop may not have.
        flags += ["--server.address", "0.0.0.0", "--logger.hideWelcomeMessage", "true"]
        say(
            "Reliefplan is open to this network, and there is no login: anyone who can reach "
            "this computer can use it, and traffic is not encrypted.",
            err=True,
        )
        say(f"On this computer: http://localhost:{port}")
        for network, address in _network_addresses():
            say(f"For others on {network}: http://{address}:{port}")
    if port is not None:
        flags += ["--server.port", str(port)]
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")


def _network_addresses() -> list[tuple[str, str]]:
    connected = {network for network, state in psutil.net_if_stats().items() if state.isup}
    return [
        (network, each.address)
        for network, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if network in connected
        and each.family == socket.AF_INET
        and not each.address.startswith("127.")
    ]
