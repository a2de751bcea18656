"""Launcher for `streamlit run app.py`."""

import sys
from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

CORE = Path(__file__).with_name("core")
if CORE.is_dir():
    sys.path.insert(0, str(CORE))

from reliefplan.ui.keeping.cookie import BrowserCookie  # noqa: E402

# With st.App, a link straight to any page goes through the shell, even on a fresh server.
app = st.App(
    str(files("reliefplan") / "ui" / "shell" / "every_page.py"),
    middleware=[Middleware(BrowserCookie)],
)
