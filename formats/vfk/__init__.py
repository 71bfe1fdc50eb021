"""The exchange format of the Czech cadastre (VFK): its map points and its parcels."""
