"""What the algorithms of the site plan share."""
