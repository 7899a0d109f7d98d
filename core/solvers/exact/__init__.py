"""Solvers that prove their result."""
