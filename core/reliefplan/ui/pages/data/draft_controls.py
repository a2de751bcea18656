"""Controls that show an answer of the draft on the Data page, and change it."""

from collections.abc import Callable
from typing import Any

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.formats.gis.layer_sheets import ALL_LAYERS
from reliefplan.readers.places.layout import Layout
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.pages.data.draft import Draft

_WIDTH = 250


class DraftControls:
    def __init__(self, draft: Draft, place: str) -> None:
        """`place` tells apart the copies of a control on one page."""
        self._draft, self._place = draft, place

    def _sheet_choice(self, layout: Layout, label: str, option: str, *forgotten: str) -> None:
        """Offer a file's sheets or layers. `forgotten` names the answers that another one voids."""
        if len(layout.sheet_names) < 2:
            return
        sheet, labels = layout.table.sheet, {name: name for name in layout.sheet_names}
        if ALL_LAYERS in labels:
            together = _("All layers together") if sheet.is_layer else _("All sheets together")
            labels[ALL_LAYERS] = together
        is_asked = any(each.finding.option == option for each in layout.questions)
        self._bound(
            widgets.choice,
            label,
            option,
            None if is_asked else sheet.name,
            lambda name: {option: name} | {each: {} for each in forgotten},
            labels=labels,
            placeholder=_("Choose one"),
            **({"index": None} if is_asked else {}),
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
            visit = state.visit()  # this also sets the language of a refusal
            try:
                self._draft.answer(**answers(new))
            except InputError as error:
                visit.complaints.append(str(error))

        more.setdefault("width", _WIDTH)
        name = f"{self._place}-{name}"
        widgets.bound(widget, label, name=name, value=value, on_change=changed, **more)
