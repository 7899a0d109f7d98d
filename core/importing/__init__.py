"""What a grid means, and putting it into a scenario."""
