"""From a map of paths and water to the walks between places. It loads scipy and shapely."""
