"""Solving with the cache, sweeps, precomputing and warming up."""
