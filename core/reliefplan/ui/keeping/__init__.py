"""Keeping a visitor's work as it changes, and bringing it back."""
