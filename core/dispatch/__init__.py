"""Choosing a plan, and wording it."""
