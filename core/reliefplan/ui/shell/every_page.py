"""The script that Streamlit runs for every page: menu, sidebar, address and messages."""

import streamlit as st

from reliefplan.planning import warm_up
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.elements import text
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.shell import appearance, links, navigation
from reliefplan.ui.sidebar import panel

if "visit" not in st.session_state:
    links.restore()
visit = state.visit()
page = navigation.current_page()
appearance.apply(page.title)
jobs.drop_outdated()
links.publish()

with st.sidebar:
    panel.show(with_settings=page.url_path != "guide")
with st.container(key="complaints"):  # always there, so that maps below keep their place and zoom
    while visit.complaints:
        text.notice(visit.complaints.pop(0), "error")
with explained():
    page.run()
warm_up.in_background()
