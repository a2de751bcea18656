"""Which village or site a label in a table of distances stands for."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from reliefplan.language import listing
from reliefplan.model import Site, Village
from reliefplan.readers.cells import Cell, plain_words, text_of
from reliefplan.readers.values.numbers import western_digits

Place = Village | Site
Places = Sequence[Place]


def _loose(label: str) -> str:
    """A spreadsheet turns 007 into 7, and a script turns that into 7.0."""
    return western_digits(label).casefold().lstrip("0").removesuffix(".0")


class Matcher:
    """Matches by id, or else by name: whichever finds more places, and never a mix."""

    def __init__(self, places: Places) -> None:
        self.places = places
        ids, names = [place.id for place in places], [place.name for place in places]
        self._ways: list[tuple[Callable[[str], str], dict[str, int]]] = []
        for simplify, texts in (str, ids), (_loose, ids), (plain_words, names):
            keys = list(map(simplify, texts))
            counts = Counter(keys)
            index = {key: n for n, key in enumerate(keys) if counts[key] == 1 and texts[n]}
            self._ways.append((simplify, index))

    def match(self, labels: Iterable[Cell]) -> dict[Cell, int]:
        """Return the index of the place for each label that has one."""
        texts = {label: text_of(label) for label in dict.fromkeys(labels) if label != ""}
        best: dict[Cell, int] = {}
        for simplify, index in self._ways:
            found = {
                cell: index[k] for cell, text in texts.items() if (k := simplify(text)) in index
            }
            best = max(best, found, key=lambda matches: len(set(matches.values())))
            if len(best) == len(texts):
                break
        return best

    def count(self, labels: Iterable[Cell]) -> int:
        return len(set(self.match(labels).values()))


def place_listing(places: Iterable[Place]) -> str:
    return listing(
        place.id if place.name in ("", place.id) else f"{place.id} {place.name}" for place in places
    )
