"""Solving many areas and settings into a folder, here or on a cluster, and resuming."""
