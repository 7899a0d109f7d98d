"""From the bytes of other programs' files to grids of text."""
