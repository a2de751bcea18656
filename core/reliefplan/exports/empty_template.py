"""An empty workbook for planners to fill in."""

import io

import xlsxwriter

from reliefplan.language import _

_TEXT_COLUMNS = ("id", "name")


def template_workbook() -> bytes:
    """Return a workbook of headings. An example row, if left in, would count as a village."""
    help_by_heading = {
        "id": _("A code for each place, never used twice, such as 007. Optional."),
        "name": _("The name of the place, in any script."),
        "population": _("The number of people, not of households, such as 1240."),
        "latitude": _("Degrees north, or south with a minus sign, such as 14.8125."),
        "longitude": _("Degrees east, or west with a minus sign, such as -16.9125."),
        "candidate": _("Write “no” where a village cannot host a centre. Optional."),
        "capacity": _("The units of supply that a centre there could hold. Optional."),
        "cost": _("The whole cost of a centre there. Optional."),
    }
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bg_color": "#eef3f5"})
        as_text = book.add_format({"num_format": "@"})  # keeps leading zeros, and names like 1-2
        villages, guide = book.add_worksheet(_("Villages")), book.add_worksheet(_("Help"))
        villages.freeze_panes(1, 0)
        guide.set_column(0, 0, 16)
        guide.set_column(1, 1, 80)
        for index, (heading, advice) in enumerate(help_by_heading.items()):
            style = as_text if heading in _TEXT_COLUMNS else None
            villages.set_column(index, index, 28 if heading == "name" else 14, style)
            villages.write_string(0, index, heading, bold)
            guide.write_string(index, 0, heading, bold)
            guide.write_string(index, 1, advice)
    return content.getvalue()
