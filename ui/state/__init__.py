"""What outlives a widget: the document, a run, and what is remembered between starts."""
