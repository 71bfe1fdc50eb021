"""The steps of `make demo`, and the maps that they draw."""
