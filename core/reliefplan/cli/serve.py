"""Starting the app."""

import runpy
import sys

from reliefplan.cli.output import say
from reliefplan.files.bundled import APP_FOLDER


def serve(*, port: int | None, share: bool, browser: bool) -> None:
    """Run Streamlit in this process until it is interrupted."""
    flags = ["--server.address", "0.0.0.0"] if share else []
    if port is not None:
        flags += ["--server.port", str(port)]
    if not browser:
        flags += ["--server.headless", "true"]
    if share:
        say(
            "Reliefplan is open to this network, and there is no login: anyone who can reach "
            "this computer can use it, and traffic is not encrypted.",
            err=True,
        )
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
