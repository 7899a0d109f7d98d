"""The dispatch sheet on paper: layout, pages, preview and output."""
