"""The villages that changed since the last round, and the ways of going on from it."""

from collections.abc import Sequence

from reliefplan.analysis.round_changes import (
    VillageChange,
    earlier_round_of,
    people_by_centre,
    village_changes,
    where_people_went,
)
from reliefplan.analysis.way_outcomes import WayOutcome
from reliefplan.language import _, number, percent
from reliefplan.model import Scenario
from reliefplan.model.earlier_round import WAYS
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import key_figures, words


def change_text(change: VillageChange) -> str:
    if change.then is None:
        return _("New")
    if change.now is None:
        return _("Gone")
    parts = [_("Moved {km}", km=words.km(change.moved_km))] * bool(change.moved_km)
    if change.is_much_changed and not change.then.population:
        parts.append(_("Had nobody"))
    elif change.is_much_changed:
        share = percent(abs(change.more_people) / change.then.population, 0)
        grew = change.more_people > 0
        parts.append(_("Up {share}", share=share) if grew else _("Down {share}", share=share))
    return ", ".join(parts)


def changes_table(scenario: Scenario) -> Table:
    """List who is new, gone, moved or much changed, with the largest changes of each kind first."""
    changes = sorted(
        (each for each in village_changes(scenario) if each.is_notable),
        key=lambda each: (
            bool(each.then),
            bool(each.now),
            not each.moved_km,
            -abs(each.more_people),
        ),
    )
    return Table(
        [
            Column(_("Village")),
            Column(_("Id")),
            Column(_("Change")),
            Column(_("People last round"), "count"),
            Column(_("People now"), "count"),
        ],
        [
            [
                each.latest.name,
                each.latest.id,
                change_text(each),
                *(village and village.population for village in (each.then, each.now)),
            ]
            for each in changes
        ],
    )


def ways_table(ways: Sequence[WayOutcome], most_named: int = 4) -> Table:
    columns = [_figures(each, most_named) for each in ways]
    labels = dict.fromkeys(label for column in columns for label in column)
    return Table(
        [Column(_("Measure")), *(Column(_(WAYS[each.way])) for each in ways)],
        [[label, *(column.get(label) for column in columns)] for label in labels],
    )


def _figures(found: WayOutcome, most_named: int) -> dict[str, str]:
    if (outcome := found.outcome) is None:
        return {}
    area, walks = outcome.scenario.area, outcome.measures.everyone
    then = earlier_round_of(outcome.scenario).scenario.area
    return {
        _("Centres"): number(len(outcome.plan.open)),
        _("Must change centre"): words.people(found.people_changing_centre),
        _("Mean walk"): words.km(walks.mean_km),
        _("Longest walk"): words.km(walks.longest_km),
        **{label: value for label, value, _note in key_figures.first_figures(outcome)},
        _("Centres added"): words.site_listing(area, found.opened, most_named),
        _("Centres dropped"): words.site_listing(then, found.closed, most_named),
    }


def changing_centre_table(found: WayOutcome) -> Table:
    """List the villages that have to be told of another centre."""
    assert found.outcome is not None
    area, earlier = found.outcome.scenario.area, earlier_round_of(found.outcome.scenario)
    went, go = where_people_went(earlier), people_by_centre(found.outcome.flows)
    names = words.village_names(area)

    def centres_then(village: str) -> str:
        return ", ".join(
            words.site_name(area, site) if site and site in area.site_index else _("(gone)")
            for site in went[village]
        )

    return Table(
        [
            Column(_("Village")),
            Column(_("Must change centre"), "count"),
            Column(_("Centre last round")),
            Column(_("Centre now")),
        ],
        [
            [
                names[area.village_index[village]],
                people,
                centres_then(village),
                words.site_listing(area, go[village]),
            ]
            for village, people in sorted(found.changing_centre.items(), key=lambda each: -each[1])
        ],
    )
