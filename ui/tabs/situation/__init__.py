"""The Situation tab."""
