"""The settings that every page shares."""
