"""Proofs: walking the tree of plans, with bounds."""
