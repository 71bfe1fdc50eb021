"""A field book as a network, and the whole survey from it."""
