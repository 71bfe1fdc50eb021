"""From field book to coordinates."""
