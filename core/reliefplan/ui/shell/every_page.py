"""The script that Streamlit runs for every page: menu, sidebar, address and messages."""

import streamlit as st

from reliefplan.planning import warm_up
from reliefplan.presentation.text.caveats import about_the_list, caveats
from reliefplan.ui import state
from reliefplan.ui.background import closing, jobs
from reliefplan.ui.elements import text
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.keeping import notices
from reliefplan.ui.keeping.keeper import keeper
from reliefplan.ui.shell import appearance, links, navigation
from reliefplan.ui.sidebar import panel

if "has-begun" not in st.session_state:
    links.restore()
    st.session_state["has-begun"] = True
visit, kept = state.visit(), keeper()
kept.sync()  # before drawing, so that a change that shows is a change that is kept
page = navigation.current_page()
appearance.apply(page.title)
jobs.drop_outdated()
links.publish()

told = notices.summary(kept)
try:
    with st.sidebar:
        panel.show(page.url_path)
    with st.container(key="complaints"):  # always there, so that maps keep their place and zoom
        notices.show(kept)
        with explained():
            if closing.carry_out():
                st.rerun()  # so that it is kept, and can be undone, before it shows
        while visit.complaints:
            text.notice(visit.complaints.pop(0), "error")
    with explained():
        page.run()
    if page.url_path not in ("data", "guide"):  # those show other areas, with their own notes
        area = state.current_scenario().area
        said_above = about_the_list(area) if page.url_path in ("", "explore") else []
        text.note(" ".join(note for note in caveats(area) if note not in said_above))
finally:
    kept.sync()
if notices.summary(kept) != told:
    st.rerun()
warm_up.in_background()
