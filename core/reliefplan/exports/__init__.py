"""A plan as files to hand over. The extension chooses the format."""

from pathlib import Path

from reliefplan.exports import briefing, gis, spreadsheets
from reliefplan.exports.report import TABLES, Report, tables_at_hand
from reliefplan.language import _, listing
from reliefplan.model import InputError, Scenario
from reliefplan.model.values import check_choice
from reliefplan.presentation.text import field_text
from reliefplan.storage.scenario_file import scenario_to_json

__all__ = ["TABLES", "Report"]

SCENARIO = ".json"
BRIEFING = ".html"
GIS = ".geojson", ".gpkg", ".kml"
_WRITERS = {
    BRIEFING: briefing.briefing,
    ".xlsx": spreadsheets.workbook,
    ".geojson": gis.geojson,
    ".gpkg": gis.geopackage,
    ".kml": gis.kml,
}


def checked_extension(path: Path, scenario: Scenario, table: str) -> str:
    """Return the path's extension. Raises InputError if it cannot be written for this area."""
    check_choice(table, _("The table"), TABLES)
    extension, known = path.suffix.lower(), [*_WRITERS, ".csv", SCENARIO]
    if extension not in known:
        message = _("{file} has no known format. The extensions to use are {known}.")
        raise InputError(message.format(file=path.name, known=listing(known)))
    if extension in GIS and not scenario.area.has_positions:
        raise InputError(no_positions_message(scenario))
    if (
        extension == ".csv"
        and table not in ("left-out", "cut-off")
        and not tables_at_hand(scenario).get(table, True)
    ):
        if table == "rations":
            raise InputError(
                _(
                    "A loading list needs a ration, kits or a weight. Set --ration-days, "
                    "--kits-per-household or --kg-per-unit."
                )
            )
        raise InputError(
            _("The list of {area} has no column of districts.", area=scenario.area.name)
        )
    return extension


def no_positions_message(scenario: Scenario) -> str:
    return _(
        "GIS files need coordinates for every place, and {area} lacks them. "
        "Add latitudes and longitudes, or export the workbook or the briefing.",
        area=scenario.area.name,
    )


def shows_front(extension: str, table: str) -> bool:
    return extension in (BRIEFING, ".xlsx") or (extension == ".csv" and table == "front")


def scenario_bytes(scenario: Scenario) -> bytes:
    return scenario_to_json(scenario).encode("utf-8")


def render(report: Report, extension: str, table: str) -> bytes:
    if extension == ".csv":
        if table == "calendar" and table not in report.titles:
            too_long = field_text.calendar_warnings(report.outcome)
            cure = _("Only a registered plan has a calendar. Set --aim sized --registered.")
            raise InputError(too_long[0] if too_long else cure)
        return spreadsheets.csv_bytes(report.table_on_its_own(table))
    return _WRITERS[extension](report)
