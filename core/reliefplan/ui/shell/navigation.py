"""The app's pages and their addresses."""

from typing import Any, NoReturn

import streamlit as st

from reliefplan.language import N_, _
from reliefplan.storage.bundled import APP_FOLDER

_TITLES = {
    "explore": N_("Explore"),
    "compare": N_("Compare"),
    "sensitivity": N_("Sensitivity"),
    "data": N_("Data"),
    "method": N_("Method"),
    "guide": N_("Guided tour"),
}


def page(name: str) -> Any:
    script = APP_FOLDER / "pages" / f"{name}.py"
    return st.Page(script, title=_(_TITLES[name]), url_path=name, default=name == "explore")


def go_to(name: str) -> NoReturn:
    st.switch_page(page(name))


def current_page() -> Any:
    """Draw the menu, and return the page that the visitor asked for."""
    return st.navigation([page(name) for name in _TITLES], position="top")
