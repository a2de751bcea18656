"""The best plan for one budget, by a ranking that is not the front's."""
