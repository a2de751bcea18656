"""Solving with the cache, routing, precomputing and warming up."""
