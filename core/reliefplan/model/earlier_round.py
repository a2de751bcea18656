"""The round of distribution before this one, and which of its places are still on the list."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

from reliefplan.language import N_, _, listing
from reliefplan.model.area import Village
from reliefplan.model.errors import InputError
from reliefplan.model.register import Registration
from reliefplan.model.values import check_choice

if TYPE_CHECKING:  # a scenario holds its earlier round
    from reliefplan.model.scenario import PinnedPlan, Scenario

WAYS = {"keep": N_("Keep the centres"), "add": N_("Keep and add"), "afresh": N_("Choose afresh")}
"""The ways of going on from an earlier round's plan, with their names."""


@dataclass(frozen=True)
class EarlierRound:
    """An area as it was before its list was updated. Raises InputError if the parts do not fit.

    The present area may have been edited since, so a new id need not be in it any more.
    """

    scenario: "Scenario"
    """The whole of that round, under the ids that it had. It holds no earlier round of its own."""
    plan_then: "PinnedPlan | None"
    """The plan that was in force, under those ids. None if no plan kept to the limits."""
    village_ids: Mapping[str, str] = field(hash=False)
    """The new id of each village that is still on the list, by its id then."""
    site_ids: Mapping[str, str] = field(hash=False)
    """The same for the candidate sites."""
    way: str = "afresh"
    """How the present round's plan goes on from that one."""

    def __post_init__(self) -> None:
        area = self.scenario.area
        if self.scenario.earlier is not None:
            raise InputError(_("Only one earlier round is kept."))
        for name, known in ("village_ids", area.village_index), ("site_ids", area.site_index):
            ids = dict(getattr(self, name))
            if unknown := ids.keys() - known.keys():
                message = _("The earlier round has no place {ids}.")
                raise InputError(message.format(ids=listing(sorted(unknown))))
            if len(set(ids.values())) < len(ids):
                raise InputError(_("Two places of the earlier round cannot be the same one now."))
            object.__setattr__(self, name, ids)
        check_choice(self.way, _("The way to go on"), tuple(WAYS))
        if self.plan_then is not None:
            area.site_indices(self.plan_then.open)
        elif self.way != "afresh":
            raise InputError(_("The last round had no plan, so there are no centres to keep."))

    @cached_property
    def people_then(self) -> Mapping[str, float]:
        """The people that each village had in that round, by its new id. New ones have no entry."""
        villages, ids = self.scenario.area.villages, self.village_ids
        return MappingProxyType({ids[v.id]: v.population for v in villages if v.id in ids})

    @cached_property
    def gone(self) -> tuple[Village, ...]:
        """The villages that are no longer on the list, as they were."""
        return tuple(v for v in self.scenario.area.villages if v.id not in self.village_ids)

    @cached_property
    def plan(self) -> "PinnedPlan | None":
        """The plan that was in force, under the new ids and without the places that are gone."""
        if self.plan_then is None:
            return None
        return under_new_ids(self.plan_then, self.village_ids, self.site_ids)

    @cached_property
    def digest(self) -> str:
        """A hash of all but the way, for the keys of cached answers."""
        content = (
            self.scenario.area.figures_digest,
            sorted(self.scenario.changed_settings().items()),
            self.plan_then,
            sorted(self.village_ids.items()),
            sorted(self.site_ids.items()),
        )
        return hashlib.sha256(ascii(content).encode("ascii")).hexdigest()


def under_new_ids(
    plan: "PinnedPlan", village_ids: Mapping[str, str], site_ids: Mapping[str, str]
) -> "PinnedPlan":
    """Return a plan without the places that have no new id. Stocks and people stay as they were."""
    kept = [index for index, site in enumerate(plan.open) if site in site_ids]
    stocks = None if plan.stocks is None else tuple(plan.stocks[index] for index in kept)
    register = plan.register and tuple(
        Registration(village_ids[entry.village], site_ids[entry.centre], entry.people)
        for entry in plan.register
        if entry.village in village_ids and entry.centre in site_ids
    )
    return type(plan)(plan.name, tuple(site_ids[plan.open[i]] for i in kept), stocks, register)
