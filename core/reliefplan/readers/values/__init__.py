"""Numbers and coordinates as people write them."""
