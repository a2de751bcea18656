"""Which rows of a list are places: those chosen, less totals, rejected rows and repeats."""
