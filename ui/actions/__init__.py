"""Open, save, import, print and export."""
