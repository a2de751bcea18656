"""One row of a list, read as far as it can be."""

from dataclasses import dataclass, field

from reliefplan.language import _, listing
from reliefplan.readers.cells import Cell, Row, text_of
from reliefplan.readers.findings import BadRow, Finding, people_text, quoted
from reliefplan.readers.places.layout import ROLE_NAMES


@dataclass
class Entry:
    """One village or site. Fields that could not be read are None, with the cause in `faults`."""

    row: int
    cells: Row = field(repr=False)
    id: str = ""
    name: str = ""
    population: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    candidate: bool = True
    capacity: float | None = None
    cost: float | None = None
    share: float | None = None
    """The share of its people who are in need, if each place has its own."""
    districts: tuple[str, ...] = ()
    odd_households: tuple[float, float] | None = None
    """The people and the households on its row, if they do not fit each other."""
    faults: list[str] = field(default_factory=list)
    has_a_blank: bool = False
    """Whether one of its faults is an empty count, which may stand for zero."""
    unread: dict[str, Cell] = field(default_factory=dict)
    """The cells that could not be read, by role, so that the planner can correct them."""

    def reject(self, role: str, cell: Cell, message: str) -> None:
        self.unread[role] = cell
        self.faults.append(
            message.format(role=quoted(_(ROLE_NAMES[role])), value=quoted(text_of(cell)))
        )

    def capacity_or(self, default: float | None) -> float | None:
        return default if self.capacity is None else self.capacity

    @property
    def about(self) -> str:
        people = "" if self.population is None else people_text(self.population)
        return ", ".join(filter(None, [" ".join(self.name.split())[:60] or self.id, people]))

    def bad_row(self, file: str) -> BadRow:
        label = " ".join(f"{self.id} {self.name}".split())[:80]
        return BadRow(file, self.row, label, self.population, " ".join(self.faults))


def rows_warning(file: str, message: str, entries: list[Entry]) -> list[Finding]:
    """Return a warning that names these rows, if there are any."""
    rows = listing(str(entry.row) for entry in entries)
    return [Finding(message.format(file=file, rows=rows))] if entries else []


def rows_text(entries: list[Entry]) -> str:
    return listing(
        _("row {row} ({place})", row=entry.row, place=entry.about or "?") for entry in entries
    )
