"""A sheet, read as a list of villages or sites."""
