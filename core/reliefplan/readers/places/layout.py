"""Where a list is in its file, and what each of its columns is for."""

from dataclasses import dataclass, field
from functools import cached_property

from reliefplan.language import N_, _, listing
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.decoding import ENCODINGS
from reliefplan.readers.options import ListKind
from reliefplan.readers.places.headings import HeadedSheet

ROLE_NAMES = {
    "id": N_("Id"),
    "name": N_("Name"),
    "population": N_("People"),
    "households": N_("Households"),
    "share": N_("Share in need"),
    "latitude": N_("Latitude"),
    "longitude": N_("Longitude"),
    "position": N_("Position in one cell"),
    "candidate": N_("Candidate site"),
    "capacity": N_("Capacity"),
    "cost": N_("Cost"),
}
_MOST_COLUMNS_LISTED = 20


@dataclass(frozen=True, eq=False)
class Layout:
    """Roles may be missing, so that a page can offer to set them."""

    file: str
    kind: ListKind
    sheet_names: list[str]
    whole: HeadedSheet
    table: HeadedSheet
    """The rows of `whole` that the planner chose."""
    where: dict[int, list[str]]
    """The values that they were chosen by, for each column."""
    columns: dict[str, int] = field(default_factory=dict)
    added: dict[str, list[int]] = field(default_factory=dict)
    """For a role, the further columns to add to its first."""
    undecided: dict[str, list[int]] = field(default_factory=dict)
    """Roles whose column is in doubt, with the columns that may be it."""
    other_counts: list[int] = field(default_factory=list)
    """Columns that count only some of the people, and so were passed over."""
    findings: list[Finding] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    """What must be settled before any row is read."""

    def heading(self, role: str) -> str:
        return self.table.headings[self.columns[role]]

    def columns_of(self, role: str) -> list[int]:
        return [self.columns[role], *self.added.get(role, ())] if role in self.columns else []

    @cached_property
    def spare_columns(self) -> list[int]:
        """The columns that have no role. Only to be asked for once the roles are settled."""
        used = {index for role in self.columns for index in self.columns_of(role)}
        return [index for index in range(len(self.table.titles)) if index not in used]

    @property
    def has_positions(self) -> bool:
        return "position" in self.columns or {"latitude", "longitude"} <= self.columns.keys()

    def account(self) -> str:
        """Return how the file was understood, in one line."""
        sheet, headings = self.table.sheet, self.table.headings
        title = _("layer {name}") if sheet.is_layer else _("sheet {name}")
        parts = [title.format(name=quoted(sheet.name))] if sheet.name else []
        if sheet.encoding:
            parts.append(_(ENCODINGS.get(sheet.encoding, sheet.encoding.upper())))
        if self.table.head and sheet.first_row:
            parts.append(_("headings on row {row}", row=self.table.head.start + sheet.first_row))
        parts += [
            f"{_(ROLE_NAMES[role])} ← "
            + " + ".join(quoted(headings[index]) for index in self.columns_of(role))
            for role in self.kind.roles
            if role in self.columns
        ]
        if self.other_counts:
            parts.append(
                _("smaller counts not used: {columns}", columns=self.listed(self.other_counts))
            )
        if "id" not in self.columns:
            parts.append(_("ids numbered in order"))
        return _("{file}: {details}.", file=self.file, details=", ".join(parts))

    def listed(self, columns: list[int] | None = None) -> str:
        """Return these headings, or all of them, as in a sentence."""
        headings = self.table.headings
        chosen = headings if columns is None else [headings[index] for index in columns]
        return listing(map(quoted, chosen), most=_MOST_COLUMNS_LISTED)

    def missing_column(self, heading: str) -> str:
        return _(
            "{file} has no column {heading}. Choose one. The columns are {columns}.",
            file=self.file,
            heading=quoted(heading),
            columns=self.listed(),
        )
