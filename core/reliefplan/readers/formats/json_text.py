"""JSON of any form, read without trusting its form."""

import json
from typing import Any

from reliefplan.language import _
from reliefplan.model import InputError


def is_json(text: str) -> bool:
    start = "".join(text[:200].split())
    return start.startswith(('{"', "{}", "{'", "{/", "[{", "[[", "[]"))


def parse_json(name: str, text: str, **parsers: Any) -> Any:
    try:
        return json.loads(text, **parsers)
    except (ValueError, RecursionError) as error:
        raise InputError(
            _(
                "{file} is not valid JSON at line {line}. It may be cut short: export it again.",
                file=name,
                line=getattr(error, "lineno", 1),
            )
        ) from error


def json_part(value: Any, *keys: str) -> Any:
    """Return what these keys lead to, or None if the document has another form."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value
