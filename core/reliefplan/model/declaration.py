"""How a setting is declared. Its check, option, link, label and cache keys all follow from that."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from typing import Any, Literal

from reliefplan.language import _
from reliefplan.model.errors import InputError
from reliefplan.model.values import LARGEST, check_choice, checked_number, id_tuple

MONEY, SUPPLY, SHARE = "money", "supply", "%"
"""Units that depend on the scenario or the display. A share is shown as a percentage."""

_LAST_YEAR = 2200

Changes = Literal["fronts", "plans", "words"]
"""What a setting can change: fronts and all that follows, only plans, or only how they read."""


class Kind:
    """The values that a setting can have."""

    def checked(self, value: Any, label: str) -> Any:
        """Return the value in its plain form. Raises InputError."""
        raise NotImplementedError

    def from_text(self, text: str) -> Any:
        """Read what `to_text` wrote. Raises ValueError."""
        return text

    def to_text(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Number(Kind):
    low: float = 0
    high: float = LARGEST
    whole: bool = False
    step: float = 1.0
    """What the app's plus and minus buttons add."""

    def checked(self, value: Any, label: str) -> float:
        return checked_number(value, label, self.low, self.high, whole=self.whole)

    def from_text(self, text: str) -> float:
        return float(text)

    def to_text(self, value: float) -> str:
        return repr(value).removesuffix(".0")


@dataclass(frozen=True)
class Choice(Kind):
    labels: Mapping[str, str]

    def checked(self, value: Any, label: str) -> str:
        check_choice(value, label, tuple(self.labels))
        return str(value)


class Text(Kind):
    def checked(self, value: Any, label: str) -> str:
        return str(value or "")


class Switch(Kind):
    def checked(self, value: Any, label: str) -> bool:
        if value not in (True, False):
            raise InputError(_("{what} must be on or off, not {value}.", what=label, value=value))
        return bool(value)

    def from_text(self, text: str) -> Any:
        return {"1": True, "true": True, "0": False, "false": False}.get(text.lower(), text)

    def to_text(self, value: bool) -> str:
        return str(int(value))


class Day(Kind):
    def checked(self, value: Any, label: str) -> date:
        with contextlib.suppress(ValueError):
            day = date.fromisoformat(str(value.date() if isinstance(value, datetime) else value))
            if day.year < _LAST_YEAR:
                return day
        message = _("{what} must be a date such as 2027-01-31, not {value}.")
        raise InputError(message.format(what=label, value=value))

    def from_text(self, text: str) -> Any:
        with contextlib.suppress(ValueError):
            return date.fromisoformat(text)
        return text


class SiteIds(Kind):
    def checked(self, value: Any, label: str) -> tuple[str, ...]:
        return tuple(sorted(id_tuple(value)))

    def from_text(self, text: str) -> tuple[str, ...]:
        return tuple(filter(None, text.split(",")))

    def to_text(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Setting:
    """All that is known of a setting. Its label and help are translated when they are shown."""

    default: Any
    kind: Kind
    label: str
    help: str
    unit: str = ""
    changes: Changes = "fronts"
    """The default is the safe one: the setting is then in the key of every cached answer."""
    in_sidebar: Literal["usual", "expert", "never"] = "usual"
    """Where its control is, unless the aim in force puts it first."""
    stands_for: str = ""
    """The setting in plain units that this one is another way of giving."""

    def checked(self, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        return self.kind.checked(value, _("“{label}”", label=_(self.label)))


def setting(default: Any, kind: Kind, label: str, help: str, **more: Any) -> Any:
    """Declare a field of a frozen dataclass as a setting. A default of None makes it optional."""
    return field(default=default, metadata={"setting": Setting(default, kind, label, help, **more)})


def declared_in(owner: Any) -> dict[str, Setting]:
    """Return the settings of a dataclass, or of one of its values, by name."""
    return {each.name: each.metadata["setting"] for each in fields(owner) if each.metadata}


def check_settings(owner: Any) -> None:
    """Check each setting of a frozen value, and store it in its plain form. Raises InputError."""
    for name, declared in declared_in(owner).items():
        if (value := getattr(owner, name)) is not declared.default:
            object.__setattr__(owner, name, declared.checked(value))
