"""The protocols of the site plan."""
