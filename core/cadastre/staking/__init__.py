"""The stake-out of a boundary (§§ 87 to 90 of decree 357/2013)."""
