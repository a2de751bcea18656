"""Reliefplan."""
