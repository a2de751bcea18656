"""Tables of distances or walking times."""
