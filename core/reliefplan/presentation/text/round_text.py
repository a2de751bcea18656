"""What is said of a new round: how the list changed, what was lost, and who changes centre."""

from collections.abc import Sequence

from reliefplan.analysis.matching import SAME_SPOT_KM, Doubt, Place, km_apart
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.round_changes import (
    MUCH_SHARE,
    VillageChange,
    earlier_round_of,
    village_changes,
)
from reliefplan.analysis.way_outcomes import WayOutcome, way_outcome
from reliefplan.language import _, listing, ngettext, number, percent
from reliefplan.model import Scenario, Village
from reliefplan.model.earlier_round import WAYS
from reliefplan.presentation.text import words
from reliefplan.presentation.text.claims import Claim

_MOST_NAMED = 6
_MOST_GONE_NAMED = 20


def size_sentence(scenario: Scenario) -> str:
    rounds = scenario, earlier_round_of(scenario).scenario
    now, then = (float(each.problem.people.sum()) for each in rounds)
    return _(
        "The list has {people}, against {people_then} last round.",
        people=words.people(now),
        people_then=number(then),
    )


def change_sentences(scenario: Scenario) -> list[str]:
    """Count the villages that are new, gone, moved or much changed."""
    changes = village_changes(scenario)
    new = [each for each in changes if each.then is None]
    gone = [each for each in changes if each.now is None]
    moved = sum(bool(each.moved_km) for each in changes)
    much = sum(each.is_much_changed for each in changes)
    said = {
        ngettext(
            "{count} village is new, with {people}.",
            "{count} villages are new, with {people}.",
            len(new),
            people=_people(new),
        ): len(new),
        ngettext(
            "{count} village is gone, which had {people}.",
            "{count} villages are gone, which had {people}.",
            len(gone),
            people=_people(gone),
        ): len(gone),
        ngettext("{count} village has moved.", "{count} villages have moved.", moved): moved,
        ngettext(
            "{count} village has grown or shrunk by {share} or more.",
            "{count} villages have grown or shrunk by {share} or more.",
            much,
            share=percent(MUCH_SHARE, 0),
        ): much,
    }
    sentences = [sentence for sentence, count in said.items() if count]
    return sentences or [_("No village is new, gone, moved or much changed.")]


def _people(changes: Sequence[VillageChange]) -> str:
    return words.people(sum(each.latest.population for each in changes))


def same_figures(scenario: Scenario) -> list[str]:
    """Warn if nothing changed.

    A workbook that gains a column or a sheet each round would be read as last round's.
    """
    if any(each.more_people or each.is_notable for each in village_changes(scenario)):
        return []
    return [_("Every figure is the same as last round. Check the file, its sheet and its columns.")]


def gone_sites(scenario: Scenario) -> list[str]:
    """Name the sites that the earlier round relied on, and that are no longer where they were."""
    earlier = earlier_round_of(scenario)
    then, notes = earlier.scenario, []

    def gone(sites: Sequence[str]) -> str:
        lost = [
            site for site in sites if earlier.site_ids.get(site) not in scenario.area.site_index
        ]
        return words.site_listing(then.area, lost, most=_MOST_GONE_NAMED) if lost else ""

    if names := gone(then.limits.must_open):
        message = _(
            "Required last round, but no longer a site: {sites}. Require another if need be."
        )
        notes.append(message.format(sites=names))
    for plan in then.pinned:
        if not (names := gone(plan.open)):
            continue
        message = _("The pinned plan “{plan}” goes on without {sites}, no longer among the sites.")
        if not any(site in earlier.site_ids for site in plan.open):
            message = _("The pinned plan “{plan}” stays in the last round, as {sites} went.")
        notes.append(message.format(plan=plan.name, sites=names))
    if earlier.plan_then is not None and (names := gone(earlier.plan_then.open)):
        notes.append(_("A centre last round, but no longer a site: {sites}.", sites=names))
    return notes + _moved_centres(scenario)


def _moved_centres(scenario: Scenario) -> list[str]:
    earlier, area, moved = earlier_round_of(scenario), scenario.area, []
    then = earlier.scenario.area
    for old in earlier.plan_then.open if earlier.plan_then else ():
        if (new := earlier.site_ids.get(old, "")) in area.site_index:
            km = km_apart(then.sites[then.site_index[old]], area.sites[area.site_index[new]])
            if km > SAME_SPOT_KM:
                moved.append(words.with_unit(words.site_name(area, new), words.km(km)))
    sentence = ngettext(
        "Last round's centre has moved: {sites}.",
        "Last round's centres have moved: {sites}.",
        len(moved),
        sites=listing(moved),
    )
    return [sentence] if moved else []


def lost_routes(scenario: Scenario) -> list[str]:
    """Say so if the earlier round's walks followed paths or rivers, and these do not."""
    before, area = earlier_round_of(scenario).scenario.area.routes, scenario.area
    if before is None or area.distances_km is not None:
        return []
    files = listing(filter(None, (before.source.roads_file, before.source.barriers_file)))
    if area.routes is None:
        message = _(
            "Some places are new or have moved, and the roads are not at hand. All walks are "
            "straight lines until you route them again with {files}."
        )
        return [message.format(files=files) + before.closures.loss_note()]
    if before.source.barriers_file and not area.routes.source.barriers_file:
        message = _("Last round's walks also heeded the rivers of {file}, and these do not.")
        return [message.format(file=before.source.barriers_file)]
    return []


def no_earlier_plan() -> str:
    return _("The last round had no plan, so there are no centres to keep.")


def place_label(place: Place) -> str:
    about = [_("id {id}", id=place.id)]
    if isinstance(place, Village):
        about.append(words.people(place.population))
    return f"{place.name} ({', '.join(about)})".strip()


def candidate_label(doubt: Doubt, candidate: Place) -> str:
    km = km_apart(doubt.place, candidate)
    if not km >= 0:
        return place_label(candidate)
    if km < 0.05:
        return _("{place}, on the same spot", place=place_label(candidate))
    return _("{place}, {km} away", place=place_label(candidate), km=words.km(km))


def doubts_sentence(count: int) -> str:
    return ngettext(
        "{count} place of the last round may be on the new list. Say whether it is.",
        "{count} places of the last round may be on the new list. Say whether they are.",
        count,
    )


def kept_claim(scenario: Scenario) -> Claim:
    if earlier_round_of(scenario).way == "keep":
        return Claim(
            _("Last round's centres"),
            _("These centres were kept, not chosen for this list. Others may do better."),
        )
    return Claim(
        _("Last round's centres, and any needed"),
        _("The centres were kept, with the fewest more that were found to meet the limits."),
    )


def ways_finding(ways: Sequence[WayOutcome]) -> str:
    """Weigh the walks that choosing afresh would save against the people it would move."""
    keep, add, afresh = ways
    kept = keep if add.outcome is None or add.opened == keep.opened else add
    if kept.outcome is None or afresh.outcome is None:
        return ""
    if not afresh.opened and not afresh.closed and not afresh.changing_centre:
        return _("Choosing afresh gives the same centres, and nobody has to change.")
    return _(
        "Choosing afresh gives a mean walk of {km}, and {people} would change centre. With "
        "“{way}”, it is {kept_km} and {kept_people}.",
        km=words.km(afresh.outcome.measures.everyone.mean_km),
        people=words.people(afresh.people_changing_centre),
        way=_(WAYS[kept.way]),
        kept_km=words.km(kept.outcome.measures.everyone.mean_km),
        kept_people=words.people(kept.people_changing_centre),
    )


def ways_notes(ways: Sequence[WayOutcome]) -> list[str]:
    """Say which ways have no plan or break a limit, and why two may be the same."""
    notes = [
        _("{way}: {note}", way=_(WAYS[each.way]), note=note)
        for each in ways
        for note in (each.outcome.breaches if each.outcome else [each.refusal])
    ]
    kept, added = ways[0].outcome, ways[1].outcome
    if kept and added and kept.plan.open == added.plan.open:
        if added.flows.register is None or not added.flows.at_home.any():
            notes.append(_("The limits call for no further centre."))
        else:
            notes.append(
                _("Some people have no centre, but none was found within the limits to help them.")
            )
    return notes


def since_last_round(outcome: Outcome) -> list[str]:
    """Return the briefing's sentences. There are none without an earlier round."""
    scenario = outcome.scenario
    if (earlier := scenario.earlier) is None:
        return []
    said = [size_sentence(scenario), *change_sentences(scenario)]
    if earlier.plan_then is not None:
        said += _centre_sentences(scenario, way_outcome(earlier.way, outcome))
    return said + _moved_centres(scenario) + lost_routes(scenario)


def _centre_sentences(scenario: Scenario, found: WayOutcome) -> list[str]:
    said, then = [], earlier_round_of(scenario).scenario.area
    if found.opened:
        said.append(
            _("New centres: {sites}.", sites=words.site_listing(scenario.area, found.opened))
        )
    if found.closed:
        said.append(_("Centres that close: {sites}.", sites=words.site_listing(then, found.closed)))
    if not said:
        said.append(_("The centres are the same."))
    if not (changing := found.changing_centre):
        return [*said, _("Nobody has to change centre.")]
    most_first = sorted(changing, key=changing.__getitem__, reverse=True)
    sentence = ngettext(
        "{count} person has to change centre, from {villages}.",
        "{count} people have to change centre, from {villages}.",
        round(found.people_changing_centre),
        villages=words.village_listing(scenario.area, most_first, most=_MOST_NAMED),
    )
    return [*said, sentence]
