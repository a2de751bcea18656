"""The GIS formats, each opened by its own driver and no other."""
