"""Which columns hold each place's own id and name, and not a district's or a person's."""

import re

from reliefplan.language import _
from reliefplan.readers.cells import Cell, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.places.districts import is_about_a_district
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary import may_mention, mentions, says, words_of
from reliefplan.readers.vocabulary.heading_roles import LIKELY

_FEW_ROWS = 5
_CODE = re.compile(r"[A-Z]{1,4}[-_]?\d{2,}[\w-]*|\d[\d./-]+")
# A few words that begin with a letter, unlike a date, an address, a file or a sentence.
_NAME = re.compile(r"[^\W\d_][^\s:@_]*(?: [^\s:@_]+){0,5}")
_NOT_A_NAME = re.compile(r".*(\d{3}|\d[a-f]+\d|\.[a-z]{3,4}$)")
_OTHER_TEXT = (
    "<person>|<remark>|<note>|<code>|<kind>|<status>|<date>|<elsewhere>|<amenity>|<households>"
    "|<candidate>"
)


def is_text(cell: Cell) -> bool:
    """Whether a cell is neither a number nor a code."""
    return not is_number(cell) and not _CODE.fullmatch(str(cell))


def is_a_class_code(layout: Layout, index: int) -> bool:
    """A "code" that many places share is their kind's or their district's."""
    cells = [cell for cell in layout.table.column(index) if cell != ""]
    return 3 * len(set(cells)) <= min(len(cells), _count_of_places(layout, layout.table))


def choose_id(layout: Layout, ranks: dict[int, int]) -> None:
    table = _judged(layout)
    own = [index for index in ranks if not is_about_a_district(table, index)]
    sure = [index for index in own if ranks[index] >= LIKELY]
    if (best := _best(layout, ranks, sure or [*own, *_listed(layout, ranks, own)])) is not None:
        layout.columns["id"] = best


def choose_name(layout: Layout, ranks: dict[int, int], *, may_set_id: bool) -> None:
    """Go by the headings, unless their column holds codes or repeats, and another does not."""
    table = _judged(layout)
    texts = {index: rank for index, rank in ranks.items() if _holds_text(table, index)}
    best = _best_name(layout, texts)
    if best is None or is_about_a_district(table, best) or not _has_a_row_each(layout, best):
        best = _name_by_its_cells(layout, best)
    by_heading = _best_name(layout, ranks)
    if by_heading is not None and by_heading not in texts:
        codes = layout.table.column(by_heading)
        if best is None or 2 * _distinct(layout, best) <= _distinct(layout, by_heading):
            best = by_heading  # sites may have nothing but numbers for names
        elif may_set_id and len(set(codes) - {""}) == len(codes):
            layout.columns.setdefault("id", by_heading)
    if best is not None:
        layout.columns["name"] = best


def _judged(layout: Layout) -> HeadedSheet:
    return layout.table if len(layout.table.body) >= _FEW_ROWS else layout.whole


def _distinct(layout: Layout, index: int) -> int:
    return len(set(_judged(layout).column(index)))


def _best(layout: Layout, ranks: dict[int, int], fitting: list[int]) -> int | None:
    def merit(index: int) -> tuple[int, ...]:
        is_a_label = says("<name_hint>", layout.table.questions[index])
        return ranks[index], _distinct(layout, index), is_a_label, -index

    return max(fitting, key=merit, default=None)


def _best_name(layout: Layout, ranks: dict[int, int]) -> int | None:
    """A district's name repeats, so the column that tells most rows apart is the place's own."""
    own = [index for index in ranks if not is_about_a_district(_judged(layout), index)]
    most = max((_distinct(layout, index) for index in own if ranks[index] >= LIKELY), default=0)
    own = [index for index in own if _distinct(layout, index) > most / 2]
    return _best(layout, ranks, own or _listed(layout, ranks, own))


def _listed(layout: Layout, ranks: dict[int, int], own: list[int]) -> list[int]:
    """A list may be of wards, and then their names are its own."""
    return [index for index in ranks if index not in own and _has_a_row_each(layout, index)]


def _count_of_places(layout: Layout, table: HeadedSheet) -> int:
    axis = layout.columns.get("position", layout.columns.get("latitude"))
    return len(table.body) if axis is None else len(set(table.column(axis)))


def _has_a_row_each(layout: Layout, index: int) -> bool:
    """Whether a column's values change about as often as the position does."""
    return _distinct(layout, index) > 0.75 * _count_of_places(layout, _judged(layout))


def _holds_text(table: HeadedSheet, index: int) -> bool:
    sample = table.sample(index)
    return sum(map(is_text, sample)) > len(sample) / 2


def _name_by_its_cells(layout: Layout, otherwise: int | None) -> int | None:
    """Return a column of names that differ from row to row, under a heading that we do not know."""
    table = _judged(layout)
    more_than = 1 if otherwise is None else _distinct(layout, otherwise)
    fitting = [
        index
        for index, heading in enumerate(table.questions)
        if table.head
        and index not in layout.columns.values()
        and not table.titles[index].startswith("_")
        and not mentions(_OTHER_TEXT, heading)
        and not is_about_a_district(table, index)
        and _holds_names(table, index)
        and _has_a_row_each(layout, index)
        and _distinct(layout, index) > more_than
    ]
    # A "Village" may repeat, as in a list of households, so it yields only to another place.
    is_a_place = otherwise is not None and mentions("<place>", table.questions[otherwise])
    hints = "<place>" if is_a_place else "<place>|<name>|<name_hint>"
    # Words may be run together, as in "idpcamp".
    hinted = [
        index
        for index in fitting
        if (words := words_of(table.questions[index])).isascii() and may_mention(hints, words)
    ]
    if hinted or is_a_place or not fitting:
        return hinted[0] if hinted else otherwise
    if len(fitting) > 1 or otherwise is not None:
        message = _(
            "In {file}, the names were read from {heading}. Check that it is the right column.",
            file=layout.file,
            heading=quoted(table.headings[fitting[0]]),
        )
        layout.findings.append(Finding(message, layout.kind.columns_option, "name=HEADING"))
    return fitting[0]


def _holds_names(table: HeadedSheet, index: int) -> bool:
    texts = [text_of(cell) for cell in table.sample(index)]
    if len(set(texts)) < len(texts) / 20:  # a quick way out, for a survey's many answers
        return False
    names = [text for text in texts if _NAME.fullmatch(text) and not _NOT_A_NAME.match(text)]
    return len(names) > 0.75 * len(texts)
