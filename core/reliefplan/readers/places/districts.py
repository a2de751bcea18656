"""The columns that say which district each place is in."""

import re

from reliefplan.readers.cells import text_of
from reliefplan.readers.options import TYPED_SHARES
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary import mentions, pattern, says
from reliefplan.readers.vocabulary.heading_roles import ANY_DISTRICT, DISTRICT_LEVELS, EXACT

_BESIDE = r"<name>|<code>|<language>|<filler>|<place>|<neutral>|which|na|pc|pco|\d"
_DISTRICT = f"(?:<name>|<code>)?{ANY_DISTRICT}(?:<name>|<code>)?"


def is_about_a_district(table: HeadedSheet, column: int) -> bool:
    if table.tags[column].lower().startswith(("#adm", "#loc")):
        return table.tags[column].lower().startswith("#adm")
    ranks = table.ranks[column]
    is_plain = max(ranks.get("name", 0), ranks.get("id", 0)) >= EXACT
    return not is_plain and mentions(ANY_DISTRICT, table.questions[column])


def district_level(table: HeadedSheet, column: int) -> str | None:
    """Return the word for the kind of district that a column names, such as "adm 2" or "ward"."""
    if tag := re.match(r"#adm(\d)", table.tags[column].lower()):
        return f"adm {tag[1]}"
    words = table.subjects[column]
    if numbered := re.search(r"adm(?:in)?(?: level)? (\d)", words):
        level = f"adm {numbered[1]}"
    else:  # the longest, as "zone de santé" is not "zone"
        found = [each[0] for one in DISTRICT_LEVELS for each in pattern(one).finditer(words)]
        level = max(found, key=len, default=words)
    rest = pattern(f"{_DISTRICT}|{_BESIDE}").sub(
        "", words.replace(level, "", 1) if says(ANY_DISTRICT, level) else words
    )
    return level if pattern(_DISTRICT).search(words) and not rest.strip() else None


def district_columns(layout: Layout) -> list[int]:
    """Return one column for each level, with names rather than codes, from the widest level."""
    table = layout.whole
    if table.sheet.is_typed:
        return [each for each in layout.spare_columns if table.titles[each] != TYPED_SHARES]
    levels: dict[str, list[int]] = {}
    for column in layout.spare_columns:
        if (level := district_level(table, column)) and _tells_something(table, column, level):
            levels.setdefault(level, []).append(column)

    def is_code(column: int) -> bool:
        return all(re.search(r"\d\d|^\d", text_of(cell)) for cell in table.sample(column))

    def width(level: str, column: int) -> tuple[int, int]:
        rank = next((n for n, each in enumerate(DISTRICT_LEVELS) if says(each, level)), None)
        if rank is None:
            rank = int(level[-1]) if level[-1].isdecimal() else len(DISTRICT_LEVELS)
        # The same word is a wider level in one country than in another, so the values come first.
        return len(set(table.column(column)) - {""}), rank

    chosen = {level: min(columns, key=is_code) for level, columns in levels.items()}
    return [chosen[level] for level in sorted(chosen, key=lambda each: width(each, chosen[each]))]


def _tells_something(table: HeadedSheet, column: int, level: str) -> bool:
    values = set(table.sample(column))
    if len(values) == 1 and (says("<country>|adm 0", level) or all(map(is_number, values))):
        return False
    # "State" and "Estado" may also say whether a site is open.
    return bool(values) and not any(says("<closed>|<in_use>", text_of(each)) for each in values)
