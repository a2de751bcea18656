"""Who is registered at which centre."""

from dataclasses import dataclass

from reliefplan.language import _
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
