"""Who is registered at which centre."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reliefplan.language import _, listing
from reliefplan.model.errors import InputError
from reliefplan.model.values import check_number


@dataclass(frozen=True)
class Registration:
    """People of one village who are registered at one centre. Both are named by their ids."""

    village: str
    centre: str
    people: float

    def __post_init__(self) -> None:
        check_number(self, "people", _("The population of {id}", id=self.village))


Register = tuple[Registration, ...]
"""A village has one entry, or several if it is split. People with no entry have no centre."""


def checked_register(open: Sequence[str], entries: Iterable[Registration]) -> Register:
    """Return a register whose centres are all among these. Raises InputError."""
    register = tuple(entries)
    if closed := {entry.centre for entry in register}.difference(open):
        message = _("The register names {ids}, which the plan does not open.")
        raise InputError(message.format(ids=listing(sorted(closed))))
    return register
