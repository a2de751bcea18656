"""Where the walks came from, and how far to trust those that were routed."""

from itertools import compress

import numpy as np

from reliefplan.analysis.measures import measure
from reliefplan.language import _, listing, ngettext, number, percent
from reliefplan.model import Area, Flows, Scenario
from reliefplan.model.closures import ClosedWay
from reliefplan.model.routes import FAR_FROM_PATH_KM, Role, Routes, RouteSource
from reliefplan.model.values import Mask
from reliefplan.presentation.text.closure_text import changed_centres, closure_warnings, way_name
from reliefplan.presentation.text.words import km, people, village_names
from reliefplan.readers.findings import quoted
from reliefplan.walks import are_estimated, outdated_routes
from reliefplan.walks.trust import WELL_OFF, Trust, are_mostly_estimated, trust_in

_MOST_NAMED = 8
_MOST_KINDS = 40


def source_sentence(area: Area) -> str:
    """Say where the walks came from, with the credit that is due."""
    if are_estimated(area):
        return _("Walks are estimates: the straight line times the detour factor.")
    if area.routes is None:
        return _("Walks come from a table of distances.")
    source = area.routes.source
    if source.barriers_file is None:
        sentence = _("Walks follow the paths of {file}.", file=source.roads_file)
    else:
        message = _("Walks follow the paths of {file}, with the barriers of {barriers}.")
        sentence = message.format(file=source.roads_file, barriers=source.barriers_file)
    if are_mostly_estimated(area):
        sentence += " " + _("But most people live far from them, so most walks are estimates.")
    return f"{sentence} {map_credit(area)}".strip()


def map_credit(area: Area) -> str:
    """Return the credit for the lines behind a map, if one is due."""
    is_due = area.routes is not None and area.routes.source.is_openstreetmap
    return _("Map data © OpenStreetMap contributors, ODbL.") if is_due else ""


def rule_sentences(routes: Routes) -> list[str]:
    """Say what the routing allowed and left out."""
    options, source = routes.options, routes.source
    if options.off_path_km:
        message = _("Stretches across country of up to {km} km count {factor} times their length.")
    else:
        message = _(
            "People leave the paths only to step from a place to its path, which counts {factor} "
            "times its length."
        )
    notes = [message.format(km=number(options.off_path_km, 3), factor=number(routes.detour, 3))]
    has_far_places = (routes.metres_to_path > 1000 * FAR_FROM_PATH_KM).any()
    if options.off_path_km and has_far_places and source.kinds:  # older walks have no kinds
        notes.append(_("Far from any path, people walk straight from place to place."))
    notes += _kind_sentences(source)
    if not source.has_water:
        notes.append(_("The map has no rivers or lakes, so a walk across country may cross one."))
    elif source.has_seasonal_streams and options.seasonal_streams_block:
        notes.append(_("Seasonal streams are crossed only where a path crosses them."))
    elif source.has_seasonal_streams:
        notes.append(_("Seasonal streams are taken to be dry, and are crossed anywhere."))
    return [*notes, _("Walks of over {km} km count as no route.", km=number(routes.reach_km))]


def _kind_sentences(source: RouteSource) -> list[str]:
    """Say which layers and kinds of line were used, and which were not."""
    no_kind = _("no kind given")

    def kinds(role: Role) -> list[str]:
        return [
            f"{quoted(each.kind) if each.kind else no_kind} ({number(each.count)})"
            for each in source.kinds
            if each.role == role
        ]

    unused = kinds("unused") if source.kinds else list(map(quoted, source.kinds_left_out))
    lists = (
        (_("Layers used: {names}."), list(map(quoted, source.layers_used))),
        (_("Layers not used: {names}."), list(map(quoted, source.layers_unused))),
        (_("Lines walked on: {names}."), kinds("walked")),
        (_("Barriers, which only a path crosses: {names}."), kinds("barrier")),
        (_("Lines not used: {names}."), unused),
    )
    notes = [text.format(names=listing(names, _MOST_KINDS)) for text, names in lists if names]
    walked = {each.kind for each in source.kinds if each.kind and each.role == "walked"}
    if any(each.kind in walked for each in source.kinds if each.role == "unused"):
        notes.append(_("Where a kind is both used and not, the map bars walkers from some of it."))
    return notes


def _closed_ways(closed: list[ClosedWay]) -> str:
    message = _("{way} at {latitude}, {longitude}")
    ways = (
        message.format(
            way=way_name(way),
            latitude=f"{way.latitude:.5f}",
            longitude=f"{way.longitude:.5f}",
        )
        for way in closed
    )
    return _(
        "Closed, because the map says that they cannot be passed: {ways}.",
        ways=listing(ways, _MOST_NAMED),
    )


def trust_figures(area: Area) -> list[tuple[str, str, str]]:
    """Return figures on routed walks, each as a label, a value and a note."""
    if (trust := trust_in(area)) is None:
        return []
    figures = []
    if trust.median_ratio is not None and trust.ninth_decile_ratio is not None:
        within = number(trust.compared_km)
        figures = [
            (
                _("Typical walk over straight line"),
                f"×\N{NO-BREAK SPACE}{number(trust.median_ratio, 2)}",
                _("one in ten is over {ratio} times", ratio=number(trust.ninth_decile_ratio, 2)),
            ),
            (
                _("Misjudged without the map"),
                percent(trust.share_well_off, 0),
                _("of walks up to {km} km, by over {share}", km=within, share=percent(WELL_OFF, 0)),
            ),
        ]
    far = _("Over {km} km from a path", km=number(FAR_FROM_PATH_KM))
    for label, which in (far, trust.is_far), (_("Cut off"), trust.is_cut_off | trust.is_closed_off):
        villages = ngettext("{count} village", "{count} villages", int(which.sum()))
        figures.append((label, _people(area, which), villages))
    return figures


def trust_warnings(scenario: Scenario) -> list[str]:
    """Return what a planner should know before using routed walks, the gravest first."""
    area = scenario.area
    if (trust := trust_in(area)) is None:
        return []
    warnings = outdated_routes(scenario) + closure_warnings(area)
    if area.routes is not None and area.routes.ways_still_closed:
        warnings.append(_closed_ways(area.routes.ways_still_closed))
    if trust.looks_thin:
        warnings.append(_thin_map(trust))
    for which, message in (
        (
            trust.is_cut_off,
            _(
                "Cut off, with no route to any candidate site elsewhere: {villages}. That is "
                "{people}. Check their positions, and look for a missing path or bridge."
            ),
        ),
        (
            trust.is_apart,
            _(
                "No route joins these to the rest of the area: {villages}. That is {people}. "
                "Unless water parts them, the map lacks a path."
            ),
        ),
        (
            trust.is_far,
            _(
                "Over {km} km from any mapped path, so their walks are partly estimates: "
                "{villages}. That is {people}."
            ),
        ),
    ):
        if which.any():
            named = {"villages": _largest(area, which), "people": _people(area, which)}
            warnings.append(message.format(km=number(FAR_FROM_PATH_KM), **named))
    return warnings


def _thin_map(trust: Trust) -> str:
    signs = []
    if trust.has_long_walks and trust.median_ratio_on_land:
        ratio = number(trust.median_ratio_on_land, 1)
        signs.append(
            _(
                "With no water in the way, the typical walk is {ratio} times the straight line.",
                ratio=ratio,
            )
        )
    if trust.has_many_far:
        share = percent(trust.share_of_people_far, 0)
        signs.append(_("{share} of people live far from any path.", share=share))
    if trust.has_many_unrouted:
        share = percent(trust.share_unrouted, 0)
        signs.append(_("{share} of nearby pairs of places have no route.", share=share))
    # Longer stretches across country are no cure to offer: in hills they are what goes wrong.
    if not (trust.has_many_far or trust.has_many_unrouted):
        return _(
            "Walks are long. {signs} In steep country that is to be expected, and stretches "
            "across country may be too steep to use. On flat land, the map may lack paths.",
            signs=" ".join(signs),
        )
    return _(
        "The map may be too thin to trust. {signs} Unless the land explains this, people "
        "use paths that it lacks: look for a fuller map, or draw the missing paths.",
        signs=" ".join(signs),
    )


def _people(area: Area, which: Mask) -> str:
    return people(sum(village.population for village in compress(area.villages, which)))


def _largest(area: Area, which: Mask) -> str:
    names, villages = village_names(area), area.villages
    order = sorted(np.flatnonzero(which).tolist(), key=lambda index: -villages[index].population)
    named = (f"{names[index]} ({number(villages[index].population)})" for index in order)
    return listing(named, _MOST_NAMED)


def change_sentences(before: Flows, after: Flows) -> list[str]:
    """Say what routing changed: `before` is the plan on straight lines, `after` that on paths."""
    old, new = measure(before), measure(after)
    figures = _(
        "Need met is {met} and the mean walk {walk}. Straight lines gave {old_met} and {old_walk}.",
        met=percent(new.need_met),
        walk=km(new.everyone.mean_km),
        old_met=percent(old.need_met),
        old_walk=km(old.everyone.mean_km),
    )
    return [changed_centres(before, after), figures]
