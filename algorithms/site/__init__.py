"""The site plan: its drawing, its terrain and its volumes."""
