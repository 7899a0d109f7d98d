"""The district on screen."""
