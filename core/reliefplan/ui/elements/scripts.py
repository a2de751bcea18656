"""Scripts that draw nothing, and report what happens in the browser."""

import functools
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import streamlit as st

from reliefplan.ui.elements.widgets import passing_value


@functools.cache
def asset(file_name: str) -> str:
    """Return the text of a script, a style sheet or a picture in `ui/assets`."""
    return (files("reliefplan.ui") / "assets" / file_name).read_text(encoding="utf-8")


def run(
    name: str, key: str, data: dict[str, Any], event: str, on_event: Callable[[Any], object]
) -> None:
    """Run a script of `assets`, and pass on the value of each `event` that it triggers."""
    key = f"script-{key}"
    callback: Any = {f"on_{event}_change": passing_value(key, lambda sent: on_event(sent[event]))}
    st.components.v2.component(name, js=asset(f"{name}.js"))(key=key, data=data, **callback)
