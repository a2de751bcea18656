"""Files of roads and rivers, read into lines. It loads pyosmium and shapely."""
