"""The look of every page, and the few words of Streamlit's own that need translating."""

import functools
import json
from importlib.resources import files

import streamlit as st

from reliefplan.language import _
from reliefplan.ui import state
from reliefplan.ui.keeping.keeper import keeper


@functools.cache
def _asset(name: str) -> str:
    return (files("reliefplan.ui") / "assets" / name).read_text(encoding="utf-8")


def apply(title: str) -> None:
    st.set_page_config(f"{title} · Reliefplan", _asset("icon.svg"), layout="wide")
    st.logo(_asset("logo.svg"), size="large", icon_image=_asset("icon.svg"))
    st.html(f"<style>{_asset('app.css')}{_asset('keeping.css')}</style>")
    visit = state.visit()
    settings = {
        "language": visit.language,
        "reloadLosesWork": keeper().has_unkept_work(),
        "words": {
            "Upload": _("Upload"),
            "No results": _("No results"),
            "Skip to main content": _("Skip to main content"),
            "System": _("System"),
            "Light": _("Light"),
            "Dark": _("Dark"),
            "Print": _("Print"),
            "Record screen": _("Record screen"),
            "yyyy": _("yyyy"),
            "dd": _("dd"),
            "# more": _("{count} more", count="#"),
        },
    }
    with st.container(key="page-script"):
        st.button("↻", key="resume")  # hidden; the script presses it
        script = f"({_asset('app.js').rstrip().removesuffix(';')})({json.dumps(settings)})"
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
