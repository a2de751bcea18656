"""Planners' own files, read into areas.

`opening` turns a file into sheets of cells, `layout` finds the list and its columns, `entries`
reads each row, `distances` reads a matrix, and `areas` puts them together.
"""

from reliefplan.readers.areas import Reading, read_area, read_areas_by, read_onto
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.source import Source

__all__ = ["ReadOptions", "Reading", "Source", "read_area", "read_areas_by", "read_onto"]
