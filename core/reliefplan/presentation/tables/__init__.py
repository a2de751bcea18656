"""Tables of raw values, for pages, terminals and spreadsheets alike."""
