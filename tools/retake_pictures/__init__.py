"""Take the manual's pictures from the running app."""
