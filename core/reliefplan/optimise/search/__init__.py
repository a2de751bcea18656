"""Good fronts for areas that are too large to prove."""
