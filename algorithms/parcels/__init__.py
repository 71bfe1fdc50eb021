"""The division of parcels."""
