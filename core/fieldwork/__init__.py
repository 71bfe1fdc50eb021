"""From an observation table to coordinates."""
