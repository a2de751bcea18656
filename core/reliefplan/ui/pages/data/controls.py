"""A control for each reading option, shown under its question and again with all the others."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from reliefplan.language import N_, _
from reliefplan.readers.findings import Finding
from reliefplan.readers.formats.decoding import ENCODINGS
from reliefplan.readers.matrices.distance_file import UNIT_NAMES
from reliefplan.readers.options import as_list
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.pages.data.draft import KINDS
from reliefplan.ui.pages.data.draft_controls import DraftControls
from reliefplan.ui.pages.data.people_controls import PeopleControls
from reliefplan.ui.pages.data.row_picker import RowPicker

_AXES = ("latitude", "longitude")


class Controls(DraftControls):
    def cure(self, finding: Finding) -> None:
        """Show whatever settles a question or a warning."""
        option, role = finding.option, finding.example.partition("=")[0]
        PeopleControls(self._draft, self._place).cure(finding)
        for slot, kind in KINDS.items():
            if option == kind.where_option and (layout := self._draft.layout(slot)):
                RowPicker(self._draft, layout, self._place).show(finding.column)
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
                elif option == "household_size" and slot == "villages" and layout:
                    self._columns(layout, ("population",))
            if (
                option == "columns"
                and not self._draft.layout("villages")
                and (totals := self._draft.counts_layout())
            ):
                self.people(totals)
            for each in option, finding.other_option:
                self._controls_by_option().get(each or "", lambda: None)()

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
                    RowPicker(draft, layout, self._place).another_column()
            elif slot in draft.edits:
                text.note(
                    _(
                        "To choose other columns in {file}, undo your edits.",
                        file=draft.edits[slot].name,
                    )
                )
        has_distances = "distances" in draft.sources and not draft.typed_table("distances")
        PeopleControls(draft, self._place).show_all()
        reader = draft.attempt().reader
        has_grid, has_list = (reader.has_grid, reader.has_list) if reader else (False, True)
        applies = {
            **dict.fromkeys(("distance_unit", "walk_kmh", "distance_sheet"), has_distances),
            **dict.fromkeys(("grid_values", "place_km"), has_grid),
            **dict.fromkeys(("far_km", "add_far_places"), has_grid and has_list),
            "spread_evenly": not has_grid and draft.counts_layout() is not None,
        }
        with st.container(horizontal=True):
            for option, control in self._controls_by_option().items():
                if applies.get(option, True):
                    control()

    def swap(self, slot: str) -> None:
        label = (
            _("Swap latitude and longitude") if slot == "villages" else _("Swap them for the sites")
        )
        st.button(label, key=f"{self._place}-swap-{slot}", on_click=self._draft.swap, args=[slot])

    def _controls_by_option(self) -> dict[str, Callable[[], None]]:
        def number(option: str, label: str, **more: Any) -> Callable[[], None]:
            return lambda: self._option(widgets.number_field, label, option, **more)

        def choice(option: str, label: str, labels: dict[str, str]) -> Callable[[], None]:
            translated = {key: _(name) for key, name in labels.items()}
            more = {"labels": translated, "index": None, "placeholder": _("Automatic")}
            return lambda: self._option(widgets.choice, label, option, **more)

        def switch(option: str, label: str) -> Callable[[], None]:
            return lambda: self._option(st.checkbox, label, option)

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
            "grid_values": choice(
                "grid_values",
                _("The grid holds"),
                {"people": N_("People in each cell"), "density": N_("People for each km²")},
            ),
            "place_km": number("place_km", _("Reach of a place made of cells (km)"), step=0.5),
            "far_km": number("far_km", _("Farthest cell of a listed place (km)"), step=0.5),
            "add_far_places": switch("add_far_places", _("Make places for people far from any")),
            "spread_evenly": switch("spread_evenly", _("Spread a district’s people evenly")),
            "merge_rows": switch("merge_rows", _("Merge rows that are one place")),
            "blank_as_zero": switch("blank_as_zero", _("Count an empty cell as nobody")),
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

    def _sheet(self, layout: Layout) -> None:
        kind, label = layout.kind, _("Layer") if layout.table.sheet.is_layer else _("Sheet")
        self._sheet_choice(layout, label, kind.sheet_option, kind.columns_option, kind.where_option)

    def _distance_sheet(self) -> None:
        opened = self._draft.sources["distances"].opened.values()
        names = [sheet.name for sheets, _doubts in opened for sheet in sheets]
        if len(names) > 1:
            more = {"options": names, "index": None, "placeholder": _("Automatic")}
            self._option(st.selectbox, _("Sheet of the distances"), "distance_sheet", **more)

    def people(self, layout: Layout) -> None:
        """Several columns are added together, such as men and women."""
        layout = self._draft.counts_layout() or layout

        def answers(headings: list[str]) -> dict[str, Any]:
            others = self._without(layout, headings, ("population", "households"))
            return {"columns": others | ({"population": headings} if headings else {})}

        headings = layout.table.headings
        self._bound(
            widgets.choice,
            _(ROLE_NAMES["population"]),
            "columns-population",
            [headings[column] for column in layout.columns_of("population")],
            answers,
            kind=st.multiselect,
            labels={heading: heading for heading in headings},
            placeholder=_("One column, or several to add"),
            select_all=False,
            wrap=True,
        )

    def _without(self, layout: Layout, headings: list[str], roles: tuple[str, ...]) -> dict:
        """Return the chosen columns, less these roles and any role that has these headings."""
        chosen = getattr(self._draft.options, layout.kind.columns_option)
        taken = set(filter(None, headings))
        return {
            role: each
            for role, each in chosen.items()
            if role not in roles and taken.isdisjoint(as_list(each))
        }

    def _columns(self, layout: Layout, roles: tuple[str, ...]) -> None:
        option, own = layout.kind.columns_option, layout
        for role in roles:
            layout = (self._draft.counts_layout() if role == "households" else None) or own
            labels = {"": _("No column")} | {heading: heading for heading in layout.table.headings}
            if role == "population":
                self.people(layout)
                continue

            def answers(heading: str, role: str = role) -> dict[str, Any]:
                rivals = _AXES if role == "position" else ("position",) * (role in _AXES)
                return {option: self._without(own, [heading], rivals) | {role: heading}}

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
