"""Giving places the people of another table, by their codes or their names."""
