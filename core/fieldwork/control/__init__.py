"""A field book as a network, and the adjustment of its control."""
