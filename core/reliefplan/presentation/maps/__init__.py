"""What a map shows, and how Leaflet or the briefing draws it."""
