"""Controls that show an answer of the draft on the Data page, and change it."""

from collections.abc import Callable
from typing import Any

from reliefplan.model import InputError
from reliefplan.ui import state
from reliefplan.ui.elements import widgets
from reliefplan.ui.pages.data.draft import Draft

_WIDTH = 250


class DraftControls:
    def __init__(self, draft: Draft, place: str) -> None:
        """`place` tells apart the copies of a control on one page."""
        self._draft, self._place = draft, place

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
