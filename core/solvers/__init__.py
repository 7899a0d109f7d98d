"""The methods that turn a problem into a front, and what runs and compares them."""
