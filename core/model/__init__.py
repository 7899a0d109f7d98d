"""The problem, a plan's times, and the front."""
