"""The scenario file, and other files as bytes. What their content means is for ``importing``."""
