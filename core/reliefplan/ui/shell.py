"""The script that Streamlit runs for every page: menu, sidebar, address and messages."""

import streamlit as st

from reliefplan import warm_up
from reliefplan.ui import appearance, jobs, links, navigation, sidebar, state, text
from reliefplan.ui.refusals import explained

if "visit" not in st.session_state:
    links.restore()
visit = state.visit()
page = navigation.current_page()
appearance.apply(page.title)
jobs.drop_outdated()
links.publish()

with st.sidebar:
    sidebar.show(with_settings=page.url_path != "guide")
with st.container(key="complaints"):  # always there, so that maps below keep their place and zoom
    while visit.complaints:
        text.notice(visit.complaints.pop(0), "error")
with explained():
    page.run()
warm_up.in_background()
