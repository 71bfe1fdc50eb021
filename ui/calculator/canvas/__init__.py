"""The calculator on the map: what it draws there, and picking from it."""
