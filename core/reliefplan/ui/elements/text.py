"""Putting text on a page. Markdown would interpret users' names, so all of this is escaped HTML."""

import re
from collections.abc import Iterable
from html import escape
from typing import Literal

import streamlit as st

from reliefplan.language import _, number
from reliefplan.presentation.tables.table import Table
from reliefplan.presentation.text.claims import Claim

Kind = Literal["info", "success", "warning", "error"]
_MARKUP = re.compile(r"[\\`*_\[\]<>$~&]")
_JOINS = re.compile(r"[:@](?=\S)|www(?=\.)|[-<>~](?=[-=>])")
_SIGNS = {"info": "i", "success": "✓", "warning": "!", "error": "✕"}


def lead(text: str, rest: str = "") -> None:
    """Show the plain sentence that an answer starts with."""
    st.html(f'<p class="rp-lead"><strong>{escape(text)}</strong> {escape(rest)}</p>')


def headline(text: str, claim: Claim) -> None:
    """Show the answer, with a badge that explains itself when it is pointed at or has the focus."""
    tone = "rp-success" if claim.is_proven else "rp-unproven"
    why = f'<span role="tooltip">{escape(claim.explanation)}</span>' * bool(claim.explanation)
    badge = f'<span class="rp-badge {tone}" tabindex="0">{escape(claim.badge)} {why}</span>'
    st.html(f'<p class="rp-lead"><strong>{escape(text)}</strong> {badge}</p>')


def paragraph(text: str) -> None:
    st.html(f'<p class="rp-paragraph">{escape(text)}</p>')


def caption(text: str) -> None:
    st.html(f'<p class="rp-paragraph"><strong>{escape(text)}</strong></p>')


def advice(text: str) -> None:
    st.html(f'<p class="rp-advice" role="status">{escape(text)}</p>')


def note(text: str) -> None:
    """Show small print."""
    st.html(f'<p class="rp-note">{escape(text)}</p>')


def notice(text: str, kind: Kind = "info") -> None:
    role = "alert" if kind == "error" else "status"
    st.html(
        f'<div class="rp-notice rp-{kind}" role="{role}" data-sign="{_SIGNS[kind]}">'
        f"<span>{escape(text)}</span></div>"
    )


def figures(entries: Iterable[tuple[str, str, str]]) -> None:
    """Show a row of figures, each a label, a value and a note."""
    cards = (
        f"<div><dt>{escape(label)}</dt><dd><b>{escape(value)}</b>{escape(remark)}</dd></div>"
        for label, value, remark in entries
    )
    st.html(f'<dl class="rp-figures">{"".join(cards)}</dl>')


def table(content: Table, *, tall: bool = False, even: bool = False) -> None:
    """Show a table. A long one scrolls, by keyboard too, unless it may be `tall`."""
    classes = "rp-table" + " rp-tall" * tall + " rp-even" * even
    st.html(f'<div class="{classes}" tabindex="0">{content.html()}</div>')


def note_if_cut(shown: int, count: int) -> None:
    """Say so below a table that shows only the first of its rows."""
    if count > shown:
        message = _("These are the first {shown} of {count}. The workbook has them all.")
        note(message.format(shown=number(shown), count=number(count)))


def plain(text: str) -> str:
    """Make text safe for a widget's label, which Streamlit reads as Markdown."""
    # Emoji codes, arrows and links are found after escapes are read, so break them up as well.
    joined = _JOINS.sub("\\g<0>\u2060", " ".join(text.splitlines()))
    return _MARKUP.sub(r"\\\g<0>", joined)
