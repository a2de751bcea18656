"""What the reader tells the planner, with the option that would settle it."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from reliefplan.language import _, ngettext, number
from reliefplan.model import InputError

_MOST_ROWS_IN_A_MESSAGE = 50
_LONGEST_QUOTE = 60


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-").replace("columns", "column")


def as_argument(text: str) -> str:
    """Return text as it must be typed after a flag."""
    if re.fullmatch(r"[\w=./+-]+", text):
        return text
    # Double quotes work in Windows too, but elsewhere leave these characters their meaning.
    return shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"'


@dataclass(frozen=True)
class Finding:
    """A warning or a question.

    A page shows `text` beside the control for `option`, a field of ReadOptions. Everywhere
    else `str()` adds the flag that sets it, with `example` as its value.
    """

    text: str
    option: str | None = None
    example: str = ""
    details: Sequence[str] = ()
    """Lines that help to answer, such as the sum of each column in question."""
    other_option: str | None = None
    """A switch that settles it too."""
    column: int | None = None
    """The column whose values it asks about."""

    def __str__(self) -> str:
        if self.option is None:
            return self.text
        flag = f"{flag_of(self.option)} {self.example}".strip()
        if self.other_option:
            hint = _("Options: {flag} or {other}", flag=flag, other=flag_of(self.other_option))
        else:
            hint = _("Option: {flag}", flag=flag)
        lines = [self.text, *(f"  {line}" for line in self.details), hint]
        return ("\n" if self.details else " ").join(lines)

    def as_question(self) -> "Question":
        return Question(**vars(self))


class Question(InputError):
    """Reading can go on once the planner sets an option."""

    def __init__(
        self,
        text: str,
        option: str | None = None,
        example: str = "",
        details: Sequence[str] = (),
        other_option: str | None = None,
        column: int | None = None,
    ) -> None:
        self.finding = Finding(text, option, example, tuple(details), other_option, column)
        super().__init__(str(self.finding))

    def or_else(self, option: str) -> "Question":
        return replace(self.finding, other_option=option).as_question()


class BadRow(NamedTuple):
    file: str
    row: int
    label: str
    people: float | None
    cause: str

    def __str__(self) -> str:
        about = [self.label, people_text(self.people) if self.people is not None else ""]
        return _(
            "{file}, row {row} ({place}): {cause}",
            file=self.file,
            row=self.row,
            place=", ".join(filter(None, about)) or "?",
            cause=self.cause,
        )


class BadRows(InputError):
    """Some rows cannot be used, and the planner has not agreed to go on without them."""

    def __init__(
        self, rows: Sequence[BadRow], *, with_blanks: bool = False, cures: Sequence[Finding] = ()
    ) -> None:
        self.rows = rows
        lines = [bad_rows_summary(rows), *map(str, rows[:_MOST_ROWS_IN_A_MESSAGE])]
        if (more := len(rows) - _MOST_ROWS_IN_A_MESSAGE) > 0:
            lines.append(_("{count} more", count=number(more)))
        cure = Finding(_("Correct these rows, or go on without them."), "skip_bad_rows")
        if with_blanks:
            lines.append(str(Finding(_("An empty count may mean nobody."), "blank_as_zero")))
        super().__init__("\n".join([*lines, *map(str, cures), str(cure)]))


def bad_rows_summary(rows: Sequence[BadRow]) -> str:
    people = sum(row.people or 0 for row in rows)
    if not people:
        return ngettext("{count} row cannot be used.", "{count} rows cannot be used.", len(rows))
    return ngettext(
        "{count} row cannot be used, with {people}.",
        "{count} rows cannot be used, with {people}.",
        len(rows),
        people=people_text(people),
    )


def people_text(people: float) -> str:
    return ngettext("{count} person", "{count} people", round(people))


def quoted(text: str) -> str:
    """Return a cell as a message shows it: on one line, and cut short."""
    line = "".join(c for c in " ".join(text[:1000].split()) if c.isprintable())
    return _("“{text}”", text=line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + "…")
