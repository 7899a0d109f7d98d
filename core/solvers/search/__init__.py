"""Local searches, for relays and mixed fleets too large to prove."""
