"""The sentences about measurements, and what is computed from them."""
