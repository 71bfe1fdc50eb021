"""The spherical triangle, and the orthodrome and loxodrome in both directions."""
