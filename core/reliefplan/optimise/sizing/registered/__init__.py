"""Registered plans: each village has one centre, and everyone has the same share."""
