"""What the reader tells the planner, with the option that would settle it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reliefplan.language import _, ngettext, number
from reliefplan.model import InputError

_MOST_ROWS_IN_A_MESSAGE = 50
_LONGEST_QUOTE = 60


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-").replace("columns", "column")


@dataclass(frozen=True)
class Finding:
    """A warning or a question.

    A page shows `text` beside the control for `option`, a field of ReadOptions. Everywhere
    else `str()` adds the flag that sets it, with `example` as its value.
    """

    text: str
    option: str | None = None
    example: str = ""

    def __str__(self) -> str:
        if self.option is None:
            return self.text
        flag = f"{flag_of(self.option)} {self.example}".strip()
        return f"{self.text} " + _("Option: {flag}", flag=flag)


class Question(InputError):
    """Reading can go on once the planner sets an option."""

    def __init__(self, text: str, option: str | None = None, example: str = "") -> None:
        self.finding = Finding(text, option, example)
        super().__init__(str(self.finding))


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

    def __init__(self, rows: Sequence[BadRow]) -> None:
        self.rows = rows
        lines = [bad_rows_summary(rows), *map(str, rows[:_MOST_ROWS_IN_A_MESSAGE])]
        if (more := len(rows) - _MOST_ROWS_IN_A_MESSAGE) > 0:
            lines.append(_("{count} more", count=number(more)))
        cure = Finding(_("Correct these rows, or go on without them."), "skip_bad_rows")
        super().__init__("\n".join([*lines, str(cure)]))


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
