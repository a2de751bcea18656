"""Planners' own files, read into areas.

`formats` turns a file into sheets of cells, `places` finds the list and reads its columns, `rows`
decides which rows count, `matrices` reads distances, and `areas` puts them together.
"""

from reliefplan.readers.areas import Reading, read_area, read_areas_by, read_onto
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.source import Source

__all__ = ["ReadOptions", "Reading", "Source", "read_area", "read_areas_by", "read_onto"]
