"""What a ration is made of."""

import json
from dataclasses import astuple, dataclass
from typing import Any

from reliefplan.language import N_, _
from reliefplan.model.declaration import Kind
from reliefplan.model.errors import InputError
from reliefplan.model.values import check_number

USUAL_DAYS = 30
MOST_COMMODITIES = 30


@dataclass(frozen=True)
class Commodity:
    """One food of a ration. Without `pack_kg`, it is not counted in packs."""

    name: str
    grams_per_day: float
    """For one person."""
    pack_kg: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(_("Each commodity of the ration needs a name."))
        check_number(self, "grams_per_day", _("The grams a day of {id}", id=self.name), 0.001, 1e5)
        label = _("The weight of a pack of {id}", id=self.name)
        check_number(self, "pack_kg", label, 0.001, 1e4, optional=True)


# Packs are from CARE's Food Manual (1998) and USAID. A carton of 6 × 4 litres of oil holds 22 kg.
GENERAL_RATION = (
    Commodity(N_("Cereal"), 400, 50),
    Commodity(N_("Pulses"), 60, 50),
    Commodity(N_("Blended food"), 50, 25),
    Commodity(N_("Oil"), 25, 22),
    Commodity(N_("Sugar"), 15),
    Commodity(N_("Salt"), 5),
)
"""The World Food Programme's general ration. Its names are translated when they are shown."""


class Commodities(Kind):
    """The kind of a setting that holds a ration."""

    def checked(self, value: Any, label: str) -> tuple[Commodity, ...]:
        try:
            ration = tuple(
                each if isinstance(each, Commodity) else Commodity(*each) for each in value or ()
            )
        except TypeError:
            message = _("{what} must list each commodity's name, grams a day and kilograms a pack.")
            raise InputError(message.format(what=label)) from None
        if len({each.name for each in ration}) < len(ration) or len(ration) > MOST_COMMODITIES:
            message = _("{what} must name each commodity once, and at most {most} of them.")
            raise InputError(message.format(what=label, most=MOST_COMMODITIES))
        return ration

    def from_text(self, text: str) -> Any:
        return self.checked(json.loads(text), _("The ration"))

    def to_text(self, value: tuple[Commodity, ...]) -> str:
        return json.dumps([astuple(each) for each in value], ensure_ascii=False)
