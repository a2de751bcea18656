"""Values as small JSON documents. Large ones go into parts, which are encoded only once.

A dataclass is stored by the names of its class and its public fields. A field that a document
lacks takes its default, and one that the class has lost is ignored.
"""

import dataclasses
import functools
import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any, get_args, get_type_hints

from reliefplan.model import Area, InputError, Scenario
from reliefplan.storage.bundled import bundled_area, bundled_key
from reliefplan.storage.kept_work.database import digest_of
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json

_PLAIN = str, int, float, bool, type(None)
_LONGEST_IN_DOCUMENT = 40
_OF_ONE_VISIT = {"edition"}
"""It names widgets. If it came back, a browser would apply their changes a second time."""


@functools.cache
def _field_names(kind: type) -> tuple[str, ...]:
    if dataclasses.is_dataclass(kind):
        names = [each.name for each in dataclasses.fields(kind) if each.init]
    else:
        names = getattr(kind, "_fields", [])
    return tuple(name for name in names if name[0] != "_" and name not in _OF_ONE_VISIT)


@functools.cache
def _kinds_within(root: type) -> dict[str, type]:
    """Return the classes that a value of this class can hold. No other is ever built."""
    kinds: dict[str, type] = {}
    hints: list[Any] = [root]
    while hints:
        hint = hints.pop()
        hints += get_args(hint)
        is_record = isinstance(hint, type) and hint is not Area and _field_names(hint)
        if is_record and hint.__name__ not in kinds:
            kinds[hint.__name__], of_fields = hint, get_type_hints(hint)
            hints += [*hint.__subclasses__(), *(of_fields[name] for name in _field_names(hint))]
    return kinds


def parts_in(document: Any) -> Iterator[str]:
    if isinstance(document, dict) and isinstance(document.get("part"), str) and "as" in document:
        yield document["part"]
    elif isinstance(document, dict | list):
        for each in document.values() if isinstance(document, dict) else document:
            if isinstance(each, dict | list):
                yield from parts_in(each)


class Packer:
    """Packs values of one class. Areas, bytes and long sequences must not change in place."""

    def __init__(self, root: type) -> None:
        self.parts: dict[str, bytes] = {}
        self._kinds = _kinds_within(root)
        self._known: dict[int, tuple[Any, str]] = {}
        """Large values with their digests, by identity."""
        self._refused: tuple[Any, str] = (None, "")

    def pack(self, value: Any, *, inside_part: bool = False) -> Any:
        """Raises InputError if an area is too large for a scenario file."""
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, Area):
            if (key := bundled_key(value)) and bundled_area(key) is value:
                return {"bundled": key}
            return self._part(value, "area", lambda: scenario_to_json(Scenario(value)).encode())
        if isinstance(value, bytes):
            return self._part(value, "bytes", lambda: value)
        pack = functools.partial(self.pack, inside_part=inside_part)
        if self._kinds.get(kind := type(value).__name__) is type(value):
            names = _field_names(self._kinds[kind])
            return {"kind": kind, "fields": {name: pack(getattr(value, name)) for name in names}}
        if isinstance(value, Mapping):
            return {"mapping": [[pack(key), pack(each)] for key, each in value.items()]}
        if not isinstance(value, list | tuple):
            raise TypeError(f"A {kind} cannot be kept")
        if len(value) > _LONGEST_IN_DOCUMENT and not inside_part:
            return self._part(value, "json", lambda: json.dumps(self._items(value, True)).encode())
        return self._items(value, inside_part)

    def _items(self, values: list[Any] | tuple[Any, ...], inside_part: bool) -> Any:
        items = [
            each if isinstance(each, _PLAIN) else self.pack(each, inside_part=inside_part)
            for each in values
        ]
        return {"tuple": items} if isinstance(values, tuple) else items

    def _part(self, value: Any, form: str, encode: Callable[[], bytes]) -> dict[str, str]:
        if self._refused[0] is value:  # finding out again would take seconds
            raise InputError(self._refused[1])
        if id(value) not in self._known:
            try:
                content = encode()
            except InputError as error:
                self._refused = value, str(error)
                raise
            self.parts[digest := digest_of(content)] = content
            self._known[id(value)] = value, digest
        return {"part": self._known[id(value)][1], "as": form}

    def unpack(self, document: Any) -> Any:
        """Raises ValueError, LookupError or TypeError if the document does not fit."""
        match document:
            case list():
                return [
                    each if isinstance(each, _PLAIN) else self.unpack(each) for each in document
                ]
            case {"tuple": items}:
                return tuple(self.unpack(items))
            case {"mapping": pairs}:
                return dict(self.unpack(pairs))
            case {"bundled": key}:
                return bundled_area(key)
            case {"part": digest, "as": form}:
                return self._from_part(digest, form)
            case {"kind": name, "fields": fields}:
                kind = self._kinds[name]
                names = fields.keys() & _field_names(kind)
                return kind(**{each: self.unpack(fields[each]) for each in names})
        return document

    def _from_part(self, digest: str, form: str) -> Any:
        kind = {"area": Area, "bytes": bytes, "json": (list, tuple)}[form]
        for value, known in self._known.values():
            if known == digest and isinstance(value, kind):  # type: ignore[arg-type]
                return value
        value = content = self.parts[digest]
        if form == "area":
            value = scenario_from_json(content, "kept-work.json").area
        elif form == "json":
            value = self.unpack(json.loads(content))
        self._known[id(value)] = value, digest
        return value

    def keep_only(self, digests: set[str]) -> None:
        self.parts = {digest: self.parts[digest] for digest in digests}
        self._known = {key: each for key, each in self._known.items() if each[1] in digests}
