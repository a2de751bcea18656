"""The forms that a schema is built from. Each turns one kind of value into JSON, and back.

Large values go into parts, which are encoded only once.
"""

import json
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from reliefplan.model import InputError
from reliefplan.storage.kept_work.database import digest_of

DOES_NOT_FIT = ValueError, LookupError, TypeError
"""What unpacking raises for a document that the schema does not describe."""
_PART = "$part"
_REQUIRED: Any = object()


class Form(Protocol):
    def pack(self, value: Any, parts: "Parts") -> Any: ...

    def unpack(self, document: Any, parts: "Parts") -> Any: ...


@dataclass(frozen=True)
class Part:
    """A value that is stored outside the document. It must not change in place."""

    encode: Callable[[Any], bytes]
    decode: Callable[[bytes], Any]
    identity: Callable[[Any], Hashable] = id

    def pack(self, value: Any, parts: "Parts") -> Any:
        return {_PART: parts.put(self, value)}

    def unpack(self, document: Any, parts: "Parts") -> Any:
        check_keys(document, {_PART})
        return parts.get(self, document[_PART])


class Parts:
    """The parts of one area's versions, with the values that they stand for."""

    def __init__(self, contents: Mapping[str, bytes] | None = None) -> None:
        self.contents = dict(contents or {})
        """By digest."""
        self._known: dict[Hashable, tuple[Part, Any, str]] = {}
        self._refused: tuple[Hashable, Any, str] = (None, None, "")

    def add(self, content: bytes) -> dict[str, str]:
        """Return what stands for this content in a document."""
        self.contents[digest := digest_of(content)] = content
        return {_PART: digest}

    def put(self, form: Part, value: Any) -> str:
        """Return a value's digest. Raises InputError if an area is too large to store."""
        key = form, form.identity(value)
        if self._refused[0] == key:  # finding out again would take seconds
            raise InputError(self._refused[2])
        if key not in self._known:
            try:
                self._known[key] = form, value, self.add(form.encode(value))[_PART]
            except InputError as error:
                self._refused = key, value, str(error)
                raise
        return self._known[key][2]

    def get(self, form: Part, digest: str) -> Any:
        for known_form, value, known_digest in self._known.values():
            if known_form is form and known_digest == digest:
                return value
        value = form.decode(self.contents[digest])
        self._known[form, form.identity(value)] = form, value, digest
        return value

    def used_by(self, document: Any) -> set[str]:
        return self.contents.keys() & _digests_in(document)

    def keep_only(self, digests: set[str]) -> None:
        self.contents = {digest: self.contents[digest] for digest in digests}
        self._known = {key: each for key, each in self._known.items() if each[2] in digests}


def is_part(document: Any) -> bool:
    return isinstance(document, dict) and isinstance(document.get(_PART), str)


def _digests_in(document: Any) -> Iterator[str]:
    if is_part(document):
        yield document[_PART]
    for each in document.values() if isinstance(document, dict) else document:
        if isinstance(each, dict | list):
            yield from _digests_in(each)


def check_keys(document: Any, keys: set[str]) -> None:
    if not isinstance(document, dict):
        raise TypeError(f"Expected an object with the keys {sorted(keys)}")
    if document.keys() != keys:
        unknown, missing = sorted(document.keys() - keys), sorted(keys - document.keys())
        raise ValueError(f"Unknown keys: {unknown}. Missing keys: {missing}")


class _Plain:
    def pack(self, value: Any, parts: Parts) -> Any:
        if not isinstance(value, str | int | float | None):
            raise TypeError(f"A {type(value).__name__} needs a form of its own")
        return value

    def unpack(self, document: Any, parts: Parts) -> Any:
        return self.pack(document, parts)


def as_json(document: Any) -> bytes:
    return json.dumps(document).encode("ascii")


PLAIN: Form = _Plain()
"""A text, a number, a truth value or None."""
BYTES = Part(bytes, bytes)
LARGE_JSON = Part(as_json, json.loads)
"""Lists, and lists of lists, of plain values."""


def apart(form: Form) -> Part:
    """Store a value that may be long as a part. It cannot hold parts of its own."""
    return Part(
        lambda value: as_json(form.pack(value, Parts())),
        lambda content: form.unpack(json.loads(content), Parts()),
    )


@dataclass(frozen=True)
class OrNone:
    form: Form

    def pack(self, value: Any, parts: Parts) -> Any:
        return None if value is None else self.form.pack(value, parts)

    def unpack(self, document: Any, parts: Parts) -> Any:
        return None if document is None else self.form.unpack(document, parts)


@dataclass(frozen=True)
class Many:
    """A list or a tuple."""

    kind: Callable[[Any], Any]
    form: Form

    def pack(self, value: Any, parts: Parts) -> Any:
        return [self.form.pack(each, parts) for each in value]

    def unpack(self, document: Any, parts: Parts) -> Any:
        if not isinstance(document, list):
            raise TypeError("Expected a list")
        return self.kind(self.form.unpack(each, parts) for each in document)


@dataclass(frozen=True)
class ByName:
    """A dictionary whose keys are texts."""

    form: Form

    def pack(self, value: Any, parts: Parts) -> Any:
        return {name: self.form.pack(each, parts) for name, each in value.items()}

    def unpack(self, document: Any, parts: Parts) -> Any:
        if not isinstance(document, dict):
            raise TypeError("Expected an object")
        return {name: self.form.unpack(each, parts) for name, each in document.items()}


class _OneOrSeveral:
    def pack(self, value: Any, parts: Parts) -> Any:
        return value if isinstance(value, str) else Many(list, PLAIN).pack(value, parts)

    def unpack(self, document: Any, parts: Parts) -> Any:
        return document if isinstance(document, str) else Many(list, PLAIN).unpack(document, parts)


ONE_OR_SEVERAL_TEXTS: Form = _OneOrSeveral()


class Key:
    """One stored name, which never changes. `field` is the attribute, if it has another name.

    A key that is added later gives `if_missing`: the JSON that work from before it stands for.
    """

    def __init__(
        self, name: str, form: Form = PLAIN, *, field: str = "", if_missing: Any = _REQUIRED
    ) -> None:
        self.name, self.form, self.field, self.if_missing = name, form, field or name, if_missing


class Fields:
    """A dataclass. Each of its fields is either a key's, or named in `not_kept`."""

    def __init__(self, kind: type, *keys: Key, not_kept: tuple[str, ...] = ()) -> None:
        self.kind, self.keys, self.not_kept = kind, keys, not_kept
        self._names = {key.name for key in keys}
        self._added = {key.name: key.if_missing for key in keys if key.if_missing is not _REQUIRED}

    def pack(self, value: Any, parts: Parts) -> Any:
        if type(value) is not self.kind:  # a subclass would lose what it adds
            raise TypeError(f"A {type(value).__name__} cannot be kept as a {self.kind.__name__}")
        return {key.name: key.form.pack(getattr(value, key.field), parts) for key in self.keys}

    def unpack(self, document: Any, parts: Parts) -> Any:
        check_keys(document := self._added | document, self._names)
        return self.kind(
            **{key.field: key.form.unpack(document[key.name], parts) for key in self.keys}
        )


class OneOf:
    """One of several dataclasses, stored under the name that it is given here."""

    def __init__(self, **forms: Fields) -> None:
        self.forms = forms

    def pack(self, value: Any, parts: Parts) -> Any:
        for name, form in self.forms.items():
            if type(value) is form.kind:
                return {name: form.pack(value, parts)}
        raise TypeError(f"A {type(value).__name__} cannot be kept")

    def unpack(self, document: Any, parts: Parts) -> Any:
        ((name, content),) = dict(document).items()
        return self.forms[name].unpack(content, parts)
