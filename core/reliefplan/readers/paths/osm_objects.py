"""The nodes, ways and relations of an OpenStreetMap extract, joined into lines."""

import functools
from array import array
from itertools import islice
from typing import Any

import numpy as np
import shapely

from reliefplan.model.values import Floats, Indices
from reliefplan.readers.paths.found_lines import FoundLines, outlined
from reliefplan.readers.paths.line_uses import BARRIERS, LAKES, LineClass, Use
from reliefplan.readers.paths.osm_tags import TAG_KEYS, class_of_tags
from reliefplan.readers.paths.osm_xml import Position, XmlExtras
from reliefplan.readers.paths.surroundings import Surroundings

_MADE_UP_IDS = -(2**62)
"""Points that come with no id get one from here upwards, by their position."""


@functools.lru_cache(maxsize=4096)
def _class_of(tags: tuple[tuple[str, str], ...]) -> LineClass | None:
    return class_of_tags({key: value.strip().lower() for key, value in tags})


def _class_of_object(each: Any) -> LineClass | None:
    # Running off the end of pyosmium's tags throws in C++, which costs more than reading them.
    tags = islice(each.tags, len(each.tags))
    return _class_of(tuple(tag for tag in tags if tag.k in TAG_KEYS))


class Extract:
    """Gathers nodes, ways and relations in any order, and joins them at the end."""

    def __init__(self, around: Surroundings | None, extras: XmlExtras) -> None:
        self._around, self._extras = around, extras
        self._some_position: Floats | None = None
        self._unsifted: list[tuple[int, float, float]] = []
        self._node_batches = [(np.empty(0, np.int64), np.empty((0, 2), np.int32))]
        self._made_up_ids: dict[Position, int] = {}
        self._way_ids, self._way_sizes, self._way_nodes = array("q"), array("q"), array("q")
        self._way_classes = array("q")
        self._classes: dict[LineClass | None, int] = {None: 0}
        self._names_of_closed: dict[int, str] = {}
        self._relations: list[tuple[LineClass, list[int]]] = []
        self._new_members: set[int] = set()

    def add(self, each: Any) -> None:
        if each.is_way():
            self._add_way(each)
        elif each.is_node():
            deleted = self._extras.deleted
            if (location := each.location).valid() and not (deleted and ("n", each.id) in deleted):
                self._unsifted.append((each.id, location.lat, location.lon))
        elif each.is_relation() and not self._is_deleted(each):
            self._add_relation(each)

    def _is_deleted(self, each: Any) -> bool:
        return not each.visible or (each.type_str(), each.id) in self._extras.deleted

    def _add_way(self, way: Any) -> None:
        tags = way.tags
        # Most of an extract is buildings with no other tag, so those must cost little.
        if "building" in tags and (len(tags) == 1 or not ("highway" in tags or "foot" in tags)):
            return
        if self._is_deleted(way):
            return
        # A way of no class is kept too: it may turn out to be part of a lake's edge.
        line_class = _class_of_object(way)
        if line_class and line_class.use is Use.CLOSED:
            self._names_of_closed[way.id] = tags.get("name") or tags.get("ref") or ""
        if self._extras.has_positions_in_ways:  # as Overpass writes them for `out geom`
            nodes = [
                self._placed(node.ref, (node.lat, node.lon)) if node.location.valid() else node.ref
                for node in way.nodes
            ]
        else:
            nodes = [node.ref for node in way.nodes]
        self._keep_way(way.id, line_class, nodes)

    def _placed(self, node: int, position: Position) -> int:
        ids = self._made_up_ids
        node = node or ids.setdefault(position, _MADE_UP_IDS + len(ids))
        self._unsifted.append((node, *position))
        return node

    def _keep_way(self, way: int, line_class: LineClass | None, nodes: list[int]) -> None:
        if nodes:
            self._way_classes.append(self._classes.setdefault(line_class, len(self._classes)))
            self._way_ids.append(way)
            self._way_sizes.append(len(nodes))
            self._way_nodes.extend(nodes)

    def _add_relation(self, relation: Any) -> None:
        line_class = _class_of_object(relation)
        is_barrier = line_class is not None and line_class.use in BARRIERS
        if is_barrier or relation.id < 0:
            members = [part.ref for part in relation.members if part.type == "w"]
            self._new_members.update(way for way in members if way < 0)
            if line_class and is_barrier:
                self._relations.append((line_class, members))

    def sift_nodes(self) -> None:
        if self._unsifted:
            self.add_nodes(*map(np.array, zip(*self._unsifted, strict=True)))
            self._unsifted.clear()

    def add_nodes(self, ids: Indices, latitudes: Floats, longitudes: Floats) -> None:
        self._some_position = np.array([latitudes[0], longitudes[0]])
        near = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 180)
        if self._around is not None:
            near &= self._around.holds(latitudes, longitudes)
        points = np.rint(1e7 * np.column_stack([longitudes[near], latitudes[near]]))
        self._node_batches.append((ids[near], points.astype(np.int32)))

    def nodes(self) -> tuple[Indices, np.ndarray]:
        """Return the ids in rising order, with positions in ten-millionths of a degree."""
        if len(self._node_batches) > 1:
            ids, points = map(np.concatenate, zip(*self._node_batches, strict=True))
            self._node_batches.clear()
            order = slice(None) if (ids[:-1] <= ids[1:]).all() else np.argsort(ids)
            self._node_batches.append((ids[order], points[order]))
        return self._node_batches[0]

    def lines(self) -> FoundLines:
        self._add_ways_within_relations()
        self.sift_nodes()
        found = FoundLines(is_openstreetmap=True)
        if not len(self.nodes()[0]):
            found.elsewhere = self._some_position
            return found
        lines, ways = self._known_stretches()
        ids, classes = (
            np.array(each, np.int64)[ways] for each in (self._way_ids, self._way_classes)
        )
        for line_class, number in self._classes.items():
            if line_class and line_class.kind:
                own = classes == number
                for line, way in zip(lines[own], ids[own].tolist(), strict=True):
                    found.add(line_class, line, self._names_of_closed.get(way, ""))
        is_bare, order = classes == self._classes[None], np.argsort(ids)
        in_relations = list(self._new_members)
        for line_class, members in self._relations:
            in_relations += members
            spans = zip(
                *(np.searchsorted(ids, members, side, order) for side in ("left", "right")),
                strict=True,
            )
            parts = [part for first, after in spans for part in order[first:after]]
            if line_class.use not in LAKES:  # each part of a river says best what it is
                parts = [part for part in parts if is_bare[part]]
            if edge := list(lines[parts]):
                found.shapes[line_class] += outlined(edge) if line_class.use in LAKES else edge
        # An editor gives new ways negative ids. One with no tags is a track that somebody drew.
        for line in lines[is_bare & (ids < 0) & ~np.isin(ids, in_relations)]:
            if not line.is_closed:
                found.add(LineClass(Use.DRAWN_LINE), line)
        return found

    def _add_ways_within_relations(self) -> None:
        written_out = self._extras.member_ways
        wanted = {way for _class, members in self._relations for way in members}
        for way in sorted((wanted & written_out.keys()).difference(self._way_ids)):
            nodes = [self._placed(0, point) if point else 0 for point in written_out[way]]
            self._keep_way(way, None, nodes)

    def _known_stretches(self) -> tuple[np.ndarray, Indices]:
        """Return lines and their ways. A clipped way breaks where a node is missing."""
        ids, points = self.nodes()
        wanted = np.frombuffer(self._way_nodes, np.int64)
        at = np.searchsorted(ids, wanted)
        known = np.flatnonzero(ids.take(at, mode="clip") == wanted)
        way = np.searchsorted(np.cumsum(self._way_sizes), known, "right")
        is_start = (np.diff(known, prepend=-2) > 1) | (np.diff(way, prepend=-1) > 0)
        is_kept = ~(is_start & np.append(is_start[1:], True))
        known, way, is_start = known[is_kept], way[is_kept], is_start[is_kept]
        if not len(known):
            return np.empty(0, object), way
        lines = shapely.linestrings(points[at[known]] / 1e7, indices=is_start.cumsum() - 1)
        return lines, way[is_start]
