"""The columns of the results, which layers, protocols and the manual share."""
