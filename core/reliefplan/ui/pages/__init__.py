"""A folder or a file for each page."""
