"""Seeing the ration, and giving one's own: typed, or from a file."""

from dataclasses import astuple

import pandas as pd
import streamlit as st

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.model.plain_units import daily_ration_kg
from reliefplan.model.rations import Commodities
from reliefplan.presentation.text.field_text import general_ration
from reliefplan.readers import Source
from reliefplan.readers.rations import read_ration
from reliefplan.ui import state
from reliefplan.ui.elements import text


def show_button() -> None:
    supply = state.current_scenario().supply
    label = (
        _("Your ration, {grams} g a day") if supply.ration else _("WFP's ration, {grams} g a day")
    )
    label = label.format(grams=number(1000 * daily_ration_kg(supply), 1))
    if st.button(label, key="edit-ration", type="tertiary", icon=":material/edit:"):
        st.dialog(_("The ration for one person"))(_edit)()


def _edit() -> None:
    own = state.current_scenario().supply.ration
    ration = own or general_ration()
    upload = st.file_uploader(_("Read it from a file with these three columns, or edit it below"))
    if upload is not None:
        try:
            ration = read_ration(Source(upload.name, upload.getvalue()))
        except InputError as error:
            text.notice(str(error), "error")
    headings = _("Commodity"), _("Grams a day"), _("Kilograms a pack")
    table = pd.DataFrame([astuple(each) for each in ration], columns=headings)
    edited = st.data_editor(
        table.astype(dict.fromkeys(headings[1:], float)),
        num_rows="dynamic",
        hide_index=True,
        key=f"ration-{hash(ration)}",
        placeholder="–",
    )
    with st.container(horizontal=True):
        is_used = st.button(_("Use this ration"), type="primary")
        if own and st.button(_("Go back to WFP's")):
            state.change(ration=())
            st.rerun()
    if is_used:
        rows = edited.dropna(how="all").astype(object).where(edited.notna(), None)
        try:
            typed = Commodities().checked(rows.to_numpy().tolist(), _("The ration"))
        except InputError as error:
            text.notice(str(error), "error")
        else:
            state.change(ration=typed)
            st.rerun()
