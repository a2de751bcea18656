"""Estimating people from a population grid."""
