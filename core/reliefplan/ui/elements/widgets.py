"""Widgets that show a value kept elsewhere, and report changes to it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from reliefplan.language import _, current_language, number
from reliefplan.language.typed_amounts import typed_amount
from reliefplan.model import Area
from reliefplan.presentation.text import words
from reliefplan.ui import state
from reliefplan.ui.elements.text import plain

_UNSET = object()
_SHAPE = "min_value", "max_value", "step", "options", "labels"


@dataclass
class _Drawn:
    value: Any = _UNSET
    replaced: Any = _UNSET
    """What the widget held before it was given that value."""
    shape: list[Any] | None = None
    is_touched: bool = False

    def is_echo(self, reported: Any) -> bool:
        """Whether a reported value comes from a lagging browser, and not from the visitor.

        It reports widgets that have since been replaced, and old values whenever a fragment polls.
        """
        return bool(reported == self.value or (_is_fragment_run() and reported == self.replaced))


def _is_fragment_run() -> bool:
    run = get_script_run_ctx()
    return run is not None and bool(run.fragment_ids_this_run)


def passing_value(key: str, handle: Callable[[Any], object]) -> Callable[[], None]:
    """Return a widget's callback. A lagging browser may report one that has left the page."""

    def callback() -> None:
        if key in st.session_state:
            handle(st.session_state[key])

    return callback


def bound(
    widget: Callable[..., Any],
    label: str,
    *,
    name: str,
    value: Any,
    on_change: Callable[[Any], object],
    **arguments: Any,
) -> None:
    """Draw a widget with this value, whatever it held before."""
    # A widget remembers its options by their labels, so each language needs its own.
    key = f"{name}-{current_language()}"
    drawn = st.session_state.setdefault("drawn-widgets", {}).setdefault(key, _Drawn())
    # With another range or other options it is a new widget, which would start from its default.
    shape = [arguments.get(name) for name in _SHAPE]
    if (held := st.session_state.get(key, _UNSET)) != value:
        drawn.replaced = held
    # A browser that draws a widget late shows its default, and would report that as a change. So
    # the value is the default too, but for numbers, which could then not be emptied.
    may_come_empty = widget is number_field and arguments.get("optional") and not drawn.is_touched
    if widget is not number_field:
        arguments["value"] = value
    if held != value or shape != drawn.shape or (may_come_empty and value is not None):
        st.session_state[key] = value
    drawn.value, drawn.shape = value, shape

    def changed(now: Any) -> None:
        if not drawn.is_echo(now):
            drawn.value, drawn.replaced, drawn.is_touched = now, _UNSET, True
            on_change(now)
            if _is_fragment_run():  # the change came along with a poll
                st.rerun()

    widget(plain(label), key=key, on_change=passing_value(key, changed), **arguments)


def setting(widget: Callable[..., Any], label: str, name: str, **arguments: Any) -> None:
    """Draw a widget for one of the scenario's settings."""
    bound(
        widget,
        label,
        name=name,
        value=state.current_scenario().setting(name),
        on_change=lambda value: state.change(**{name: value}),
        **arguments,
    )


def remembered(widget: Callable[..., Any], label: str, name: str, start: Any, **more: Any) -> Any:
    """Draw a widget whose value outlives page and language changes, and return the value."""
    kept = st.session_state.setdefault("remembered", {})

    def keep(value: Any) -> None:
        kept[name] = value

    bound(widget, label, name=name, value=kept.get(name, start), on_change=keep, **more)
    return kept.get(name, start)


def number_field(
    label: str,
    *,
    key: str,
    on_change: Callable[[], object],
    optional: bool = False,
    step: float = 1.0,
    **more: Any,
) -> None:
    """A number input. If it is emptied, it gets its value back, unless it is `optional`."""

    def changed() -> None:
        if optional or st.session_state.get(key) is not None:
            on_change()

    more.setdefault("format", "%d" if isinstance(step, int) else "%g")
    st.number_input(label, value=None, step=step, key=key, on_change=changed, **more)


def amount_field(
    label: str,
    *,
    name: str,
    value: float | None,
    on_change: Callable[[float | None, str], bool],
    optional: bool = False,
    **more: Any,
) -> None:
    """A field for money or supply, with thousands separators, which a number input lacks.

    `on_change` gets the number and any word beside it, and returns whether it knew that word.
    """

    def changed(typed: str) -> None:
        visit = state.visit()
        if not typed.strip():
            if optional:
                on_change(None, "")
        elif (amount := typed_amount(typed)) is None or not on_change(*amount):
            message = _("{field}: “{text}” is not a clear amount. Write it as {example}.")
            visit.complaints.append(
                message.format(field=label, text=typed, example=number(12_500.5, 1))
            )

    shown = "" if value is None else number(value, 2 if value >= 1000 else 6)
    bound(
        st.text_input, label, name=name, value=shown, on_change=changed, autocomplete="off", **more
    )


def choice(
    label: str, *, value: Any, labels: dict[Any, str], kind: Any = None, **more: Any
) -> None:
    """A select box, or another widget with options, that shows labels and holds their keys."""
    if kind in (st.multiselect, st.segmented_control):
        more["default"] = value
    elif value in labels:
        more.setdefault("index", list(labels).index(value))
    (kind or st.selectbox)(label, list(labels), format_func=labels.__getitem__, **more)


def site_picker(
    label: str,
    name: str,
    chosen: tuple[str, ...],
    on_change: Callable[[tuple[str, ...]], object],
    area: Area | None = None,
    names: list[str] | None = None,
    **more: Any,
) -> None:
    """A list to choose sites from: the current area's by their names, unless others are given."""
    area = area or state.current_scenario().area
    key = f"{name}-{area.digest[:8]}"
    shown = st.session_state.get(f"{key}-{current_language()}")
    bound(
        choice,
        label,
        name=key,
        value=shown if shown is not None and set(shown) == set(chosen) else list(chosen),
        on_change=lambda sites: on_change(tuple(sites)),
        kind=st.multiselect,
        labels=dict(zip(area.site_index, names or words.site_names(area), strict=True)),
        placeholder=_("Choose sites"),
        select_all=False,
        wrap=True,
        **more,
    )


def browser_speaks_our_language() -> bool:
    """Streamlit's "localized" numbers follow the browser, whichever language the page is in."""
    return (st.context.locale or "").startswith(current_language())


def knee_switch() -> bool:
    explanation = _("The knee is where more money stops helping much.")
    return bool(remembered(st.toggle, _("Zoom to the knee"), "knee", False, help=explanation))


def open_section(name: str, section: str) -> None:
    """Have the tabs of this name open at a section when they are next drawn."""
    st.session_state.setdefault("remembered", {})[name] = section
    st.session_state.pop(f"{name}-{current_language()}", None)


def sections(name: str, titles: dict[str, str]) -> tuple[str, Any]:
    """Draw tabs, and return the open one's key and container. Only that one needs filling."""
    kept = st.session_state.setdefault("remembered", {})
    key = f"{name}-{current_language()}"
    by_title = {title: section for section, title in titles.items()}
    if key in st.session_state:
        kept[name] = by_title.get(st.session_state[key])
    section = kept[name] if kept.get(name) in titles else next(iter(titles))
    tabs = st.tabs(list(by_title), default=titles[section], key=key, on_change="rerun")
    return section, tabs[list(titles).index(section)]
