"""What looks wrong in an area that could be read."""
