"""Routed walks as a part of a scenario file. docs/scenario-format.md describes the packing."""

import base64
import functools
import zlib
from collections.abc import Iterable, Iterator

import numpy as np
from pydantic import BaseModel, ConfigDict

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.model.closures import MOST_CLOSURE_POINTS, ClosedWay, Closure, Closures
from reliefplan.model.geometry import Integers, PackedLines, PackedShapes
from reliefplan.model.routes import (
    MOST_MAP_POINTS,
    MOST_WALKS,
    Routes,
    RouteSource,
    RoutingMap,
    RoutingOptions,
    Trails,
)

# A few bytes can unpack to gigabytes, so each list has a limit.
_MOST_OTHER_NUMBERS = 2_000_000


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True)


class _Lines(_Strict):
    points: str
    sizes: str


class _Trails(_Lines):
    centimetres: str


class _Shapes(_Lines):
    kinds: str


class _Map(_Strict):
    layers: dict[str, _Shapes]
    around: str


class _Closure(_Strict):
    name: str
    file: str
    cuts_a_walk: bool
    shapes: _Shapes


class PackedRoutes(_Strict):
    reach_km: float
    detour: float
    options: RoutingOptions
    source: RouteSource
    village_points: str
    site_points: str
    walk_counts: str
    walk_villages: str
    walk_metres: str
    metres_to_path: str
    networks: str
    roads: _Lines
    water: _Lines
    trails: _Trails | None = None
    map: _Map | None = None
    closures: tuple[_Closure, ...] = ()
    reopened: tuple[ClosedWay, ...] = ()
    cut_off_points: str | None = None
    enclosed_points: str | None = None


@functools.lru_cache(maxsize=2)  # a scenario is saved again whenever a setting changes
def pack_routes(routes: Routes) -> PackedRoutes:
    trails = None
    if routes.trails is not None:
        stretches = _pack_lines(routes.trails.stretches).model_dump()
        trails = _Trails(**stretches, centimetres=_pack(routes.trails.centimetres))
    return PackedRoutes(
        reach_km=routes.reach_km,
        detour=routes.detour,
        options=routes.options,
        source=routes.source,
        village_points=_pack_steps(routes.village_points.T),
        site_points=_pack_steps(routes.site_points.T),
        walk_counts=_pack(routes.walk_counts),
        walk_villages=_pack_steps(routes.walk_villages),
        walk_metres=_pack(routes.walk_metres),
        metres_to_path=_pack(routes.metres_to_path),
        networks=_pack(routes.networks),
        roads=_pack_lines(routes.roads),
        water=_pack_lines(routes.water),
        trails=trails,
        map=None if routes.map is None else _pack_map(routes.map),
        closures=tuple(
            _Closure(
                name=each.name,
                file=each.file,
                cuts_a_walk=each.cuts_a_walk,
                shapes=_pack_shapes(each.shapes),
            )
            for each in routes.closures.closed
        ),
        reopened=routes.closures.reopened,
        cut_off_points=_pack_steps(routes.cut_off_points.T),
        enclosed_points=_pack_steps(routes.enclosed_points.T),
    )


def unpack_routes(packed: PackedRoutes) -> Routes:
    """Raises InputError if anything is damaged."""
    trails = packed.trails
    return Routes(
        reach_km=packed.reach_km,
        detour=packed.detour,
        options=packed.options,
        source=packed.source,
        village_points=_unpack_points(packed.village_points),
        site_points=_unpack_points(packed.site_points),
        walk_counts=_unpack(packed.walk_counts),
        walk_villages=_unpack(packed.walk_villages, MOST_WALKS).cumsum(dtype=np.int32),
        walk_metres=_unpack(packed.walk_metres, MOST_WALKS),
        metres_to_path=_unpack(packed.metres_to_path),
        networks=_unpack(packed.networks),
        roads=_unpack_lines(packed.roads),
        water=_unpack_lines(packed.water),
        trails=Trails(_unpack_lines(trails), _unpack(trails.centimetres)) if trails else None,
        map=None if packed.map is None else _unpack_map(packed.map),
        closures=Closures(_unpack_closures(packed.closures), packed.reopened),
        cut_off_points=_unpack_points(packed.cut_off_points),
        enclosed_points=_unpack_points(packed.enclosed_points),
    )


@functools.lru_cache(maxsize=2)  # closing a path leaves the map as it was
def _pack_map(kept: RoutingMap) -> _Map:
    layers = {name: _pack_shapes(shapes) for name, shapes in kept.layers.items()}
    return _Map(layers=layers, around=_pack_steps(kept.around.T))


def _unpack_map(packed: _Map) -> RoutingMap:
    layers = _unpack_shapes(packed.layers.values(), MOST_MAP_POINTS)
    return RoutingMap(dict(zip(packed.layers, layers, strict=True)), _unpack_points(packed.around))


def _unpack_closures(packed: tuple[_Closure, ...]) -> tuple[Closure, ...]:
    all_shapes = _unpack_shapes((each.shapes for each in packed), MOST_CLOSURE_POINTS)
    return tuple(
        Closure(each.name, shapes, each.file, each.cuts_a_walk)
        for each, shapes in zip(packed, all_shapes, strict=True)
    )


def _pack(numbers: Integers) -> str:
    # The high bytes are nearly all alike, so they shrink to nothing once they stand together.
    planes = numbers.astype("<i4").view(np.uint8).reshape(-1, 4).T
    return base64.b64encode(zlib.compress(planes.tobytes(), 4)).decode("ascii")


def _pack_steps(numbers: Integers) -> str:
    return _pack(np.diff(numbers.ravel(), prepend=np.int32(0)))


def _pack_lines(lines: PackedLines | PackedShapes) -> _Lines:
    return _Lines(points=_pack_steps(lines.points.T), sizes=_pack(lines.sizes))


def _pack_shapes(shapes: PackedShapes) -> _Shapes:
    return _Shapes(**_pack_lines(shapes).model_dump(), kinds=_pack(shapes.kinds))


def _unpack(text: str, most: int = _MOST_OTHER_NUMBERS) -> Integers:
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(base64.b64decode(text, validate=True), 4 * most + 1)
    except (ValueError, zlib.error) as error:
        raise _unreadable() from error
    if not stream.eof or len(content) % 4:
        raise _unreadable()
    planes = np.frombuffer(content, np.uint8).reshape(4, -1)
    return np.ascontiguousarray(planes.T).view("<i4").ravel()


def _unpack_points(text: str | None, most: int = _MOST_OTHER_NUMBERS // 2) -> Integers:
    if text is None:
        return np.empty((0, 2), np.int32)
    numbers = _unpack(text, 2 * most).cumsum(dtype=np.int32)
    if len(numbers) % 2:
        raise _unreadable()
    return numbers.reshape(2, -1).T


def _unpack_lines(lines: _Lines) -> PackedLines:
    return PackedLines(_unpack_points(lines.points), _unpack(lines.sizes))


def _unpack_shapes(packed: Iterable[_Shapes], most_points: int) -> Iterator[PackedShapes]:
    """`most_points` is the limit for all of them together."""
    for each in packed:
        points = _unpack_points(each.points, most_points)
        most_points -= len(points)
        yield PackedShapes(
            points, *(_unpack(text, len(points)) for text in (each.sizes, each.kinds))
        )


def _unreadable() -> InputError:
    return InputError(_("The routed walks cannot be unpacked."))
