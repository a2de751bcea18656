"""The controls for a join, a boundary and the share in need."""

import streamlit as st

from reliefplan.language import _
from reliefplan.readers.findings import Finding
from reliefplan.readers.options import TYPED_SHARES
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.people_column import holds_numbers
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.pages.data.draft_controls import DraftControls
from reliefplan.ui.pages.data.row_picker import RowPicker

_MOST_LEVELS = 4


class PeopleControls(DraftControls):
    def cure(self, finding: Finding) -> None:
        table = self._draft.counts_layout()
        if finding.option == "people_where" and table:
            RowPicker(self._draft, table, self._place, "people_where").show(finding.column)
        elif finding.option in ("boundary_where", "boundary_layer"):
            self.polygons()
        elif finding.option == "accept_match":
            self._near_matches()
        elif finding.option in ("join", "people_sheet"):
            self._join()
        elif finding.option == "share_in_need":
            self.share_in_need()

    def show_all(self) -> None:
        if table := self._draft.counts_layout():
            self._join()
            self._near_matches()
            RowPicker(self._draft, table, self._place, "people_where").show()

    def polygons(self) -> None:
        if (boundary := self._draft.boundary()) is None:
            return
        layout = boundary.layout
        picker = RowPicker(self._draft, layout, self._place)
        if len(layout.whole.body) > 1:
            text.note(_("To plan for only a part, choose its districts:"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._sheet_choice(
                layout, _("Layer of the boundary"), "boundary_layer", "boundary_where"
            )
            if len(layout.whole.body) > 1:
                for column in dict.fromkeys([*boundary.name_columns[:_MOST_LEVELS], *layout.where]):
                    picker.values(column)

    def _join(self) -> None:
        table, reader = self._draft.counts_layout(), self._draft.attempt().reader
        sides = [each for each in self._place_layouts() if each is not table]
        if table is None or reader is None or not sides:
            return
        headings = [heading for side in sides for heading in side.whole.headings]
        pair = [headings[0], table.whole.headings[0]]
        if reader.link:
            pair = [column.heading for column in reader.link.pairs[0]]
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._sheet_choice(table, _("Sheet of the people"), "people_sheet", "people_where")
            self._bound(
                widgets.choice,
                _("Join the places by"),
                "join-places",
                pair[0],
                lambda heading: {"join": {heading: pair[1]}},
                labels={heading: heading for heading in headings},
            )
            self._bound(
                widgets.choice,
                _("Join the people by"),
                "join-people",
                pair[1],
                lambda heading: {"join": {pair[0]: heading}},
                labels={heading: heading for heading in table.whole.headings},
            )

    def _near_matches(self) -> None:
        reader = self._draft.attempt().reader
        if reader is None or (partners := reader.partners) is None:
            return
        matches = sorted([*partners.accepted, *partners.suggested], key=lambda m: m.people_rows)
        if not matches:
            return
        labels = {match.value: str(match) for match in matches}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._bound(
                widgets.choice,
                _("Near matches that are right"),
                "near-matches",
                list(dict.fromkeys(match.value for match in partners.accepted)),
                lambda values: {"accept_match": values},
                kind=st.multiselect,
                labels=labels,
                placeholder=_("none"),
                select_all=False,
                wrap=True,
                width=380,
            )
            if partners.suggested:
                st.button(
                    _("Accept them all"),
                    key=f"{self._place}-accept-all",
                    on_click=lambda: self._draft.answer(accept_match=list(labels)),
                )

    def _place_layouts(self) -> list[Layout]:
        boundary = self._draft.boundary()
        layouts = self._draft.layout("villages"), boundary.layout if boundary else None
        return [layout for layout in layouts if layout]

    def _share_columns(self) -> dict[str, str]:
        if table := self._draft.typed_table("villages"):
            return {TYPED_SHARES: _("Share in need")} if TYPED_SHARES in table.rows[0] else {}
        layouts = [*self._place_layouts(), *filter(None, [self._draft.counts_layout()])]
        return {
            layout.whole.headings[column]: layout.whole.headings[column]
            for layout in layouts
            for column in layout.spare_columns
            if holds_numbers(layout.whole, column) or "%" in str(layout.whole.sample(column)[:1])
        }

    def share_in_need(self) -> None:
        share = self._draft.share_in_force()
        columns = self._draft.remembered("share columns", self._share_columns)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._bound(
                widgets.number_field,
                _("Share in need (%)"),
                "share",
                round(100 * share, 6) if isinstance(share, float) else None,
                lambda percent: {"share_in_need": None if percent is None else f"{percent:f}%"},
                optional=True,
                placeholder=_("Everyone"),
                step=5.0,
            )
            if columns or isinstance(share, str):
                chosen = share if isinstance(share, str) else ""
                self._bound(
                    widgets.choice,
                    _("Or a column of shares"),
                    "share-column",
                    chosen,
                    lambda heading: {"share_in_need": heading or None},
                    labels={chosen: chosen} | {"": _("No column")} | columns,
                )
