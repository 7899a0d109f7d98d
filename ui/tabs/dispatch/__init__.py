"""The Dispatch tab."""
