"""The look of every page, and the few words of Streamlit's own that need translating."""

import json

import streamlit as st

from reliefplan.language import _
from reliefplan.ui import state
from reliefplan.ui.elements.scripts import asset
from reliefplan.ui.keeping.keeper import keeper


def apply(title: str) -> None:
    st.set_page_config(f"{title} · Reliefplan", asset("icon.svg"), layout="wide")
    st.logo(asset("logo.svg"), size="large", icon_image=asset("icon.svg"))
    st.html(f"<style>{asset('app.css')}</style>")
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
        script = f"({asset('app.js').rstrip().removesuffix(';')})({json.dumps(settings)})"
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
