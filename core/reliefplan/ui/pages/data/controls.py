"""A control for each reading option, shown under its question and again with all the others."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from reliefplan.language import N_, _
from reliefplan.model import InputError
from reliefplan.readers.findings import Finding
from reliefplan.readers.formats.decoding import ENCODINGS
from reliefplan.readers.matrices.distance_file import UNIT_NAMES
from reliefplan.readers.places.column_roles import ROLE_NAMES, Layout
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.pages.data.draft import KINDS, Draft

_WIDTH = 250
_AXES = ("latitude", "longitude")


class Controls:
    def __init__(self, draft: Draft, place: str) -> None:
        """`place` tells apart the copies of a control on one page."""
        self._draft, self._place = draft, place

    def cure(self, finding: Finding) -> None:
        """Show whatever settles a question or a warning."""
        option, role = finding.option, finding.example.partition("=")[0]
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for slot, kind in KINDS.items():
                layout = self._draft.layout(slot)
                if option == kind.swap_option:
                    self.swap(slot)
                elif option == kind.sheet_option and layout:
                    self._sheet(layout)
                elif option == kind.columns_option and layout:
                    self._columns(
                        layout, _related_roles(role) if role in kind.roles else kind.roles
                    )
                    self._sheet(layout)
                elif option == "site_capacity" and slot == "sites" and layout:
                    self._columns(layout, ("capacity",))
            self._general().get(option or "", lambda: None)()

    def show_all(self) -> None:
        draft = self._draft
        label = _("Name of the area")
        widgets.bound(
            st.text_input, label, name="area-name", value=draft.name, on_change=draft.rename
        )
        for slot in KINDS:
            if layout := draft.layout(slot):
                text.paragraph(layout.file)
                with st.container(horizontal=True):
                    self._sheet(layout)
                    self._columns(layout, layout.kind.roles)
            elif slot in draft.edits:
                text.note(
                    _(
                        "To choose other columns in {file}, undo your edits.",
                        file=draft.edits[slot].name,
                    )
                )
        has_distances = "distances" in draft.sources and not draft.typed_table("distances")
        with st.container(horizontal=True):
            for option, control in self._general().items():
                if has_distances or not option.startswith(("distance", "walk")):
                    control()

    def swap(self, slot: str) -> None:
        label = (
            _("Swap latitude and longitude") if slot == "villages" else _("Swap them for the sites")
        )
        st.button(label, key=f"{self._place}-swap-{slot}", on_click=self._draft.swap, args=[slot])

    def _general(self) -> dict[str, Callable[[], None]]:
        def number(option: str, label: str, **more: Any) -> Callable[[], None]:
            return lambda: self._option(widgets.number_field, label, option, **more)

        def choice(option: str, label: str, labels: dict[str, str]) -> Callable[[], None]:
            translated = {key: _(name) for key, name in labels.items()}
            more = {"labels": translated, "index": None, "placeholder": _("Automatic")}
            return lambda: self._option(widgets.choice, label, option, **more)

        marks = {".": N_("Point, as in 1,240.5"), ",": N_("Comma, as in 1.240,5")}
        return {
            "household_size": number("household_size", _("People in a household"), optional=True),
            "site_capacity": number(
                "site_capacity", _("Capacity of sites that give none"), optional=True, step=100.0
            ),
            "crs": lambda: self._option(
                st.text_input, _("UTM zone or EPSG code"), "crs", placeholder=_("For example 28N")
            ),
            "decimal": choice("decimal", _("Decimal mark"), marks),
            "encoding": choice("encoding", _("Encoding"), ENCODINGS),
            "distance_unit": choice("distance_unit", _("Unit of the distances"), UNIT_NAMES),
            "walk_kmh": number("walk_kmh", _("Walking speed (km/h)"), step=0.5),
            "distance_sheet": self._distance_sheet,
        }

    def _option(self, widget: Callable[..., Any], label: str, option: str, **more: Any) -> None:
        self._bound(
            widget,
            label,
            option,
            getattr(self._draft.options, option),
            lambda value: {option: None if value == "" else value},
            **more,
        )

    def _bound(
        self,
        widget: Callable[..., Any],
        label: str,
        name: str,
        value: Any,
        answers: Callable[[Any], dict[str, Any]],
        **more: Any,
    ) -> None:
        def changed(new: Any) -> None:
            visit = state.visit()
            try:
                self._draft.answer(**answers(new))
            except InputError as error:
                visit.complaints.append(str(error))

        name = f"{self._place}-{name}"
        widgets.bound(
            widget, label, name=name, value=value, on_change=changed, width=_WIDTH, **more
        )

    def _sheet(self, layout: Layout) -> None:
        if len(layout.sheet_names) > 1:
            kind = layout.kind
            self._bound(
                st.selectbox,
                _("Sheet"),
                kind.sheet_option,
                layout.table.sheet.name,
                lambda sheet: {kind.sheet_option: sheet, kind.columns_option: {}},
                options=layout.sheet_names,
            )

    def _distance_sheet(self) -> None:
        opened = self._draft.sources["distances"].opened.values()
        names = [sheet.name for sheets, _doubts in opened for sheet in sheets]
        if len(names) > 1:
            more = {"options": names, "index": None, "placeholder": _("Automatic")}
            self._option(st.selectbox, _("Sheet of the distances"), "distance_sheet", **more)

    def _columns(self, layout: Layout, roles: tuple[str, ...]) -> None:
        option = layout.kind.columns_option
        labels = {"": _("No column")} | {heading: heading for heading in layout.table.headings}
        for role in roles:

            def answers(heading: str, role: str = role) -> dict[str, Any]:
                rivals = _AXES if role == "position" else ("position",) * (role in _AXES)
                chosen = getattr(self._draft.options, option).items()
                kept = {r: h for r, h in chosen if r not in rivals and (h != heading or not h)}
                return {option: kept | {role: heading}}

            current = layout.heading(role) if role in layout.columns else ""
            self._bound(
                widgets.choice,
                _(ROLE_NAMES[role]),
                f"{option}-{role}",
                current,
                answers,
                labels=labels,
            )


def _related_roles(role: str) -> tuple[str, ...]:
    groups = (*_AXES, "position"), ("population", "households")
    return next((group for group in groups if role in group), (role,))
