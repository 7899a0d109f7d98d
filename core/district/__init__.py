"""Positions, and the distances between them."""
