"""How a fire spreads."""
