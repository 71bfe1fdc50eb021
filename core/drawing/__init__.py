"""The drawing that the points' codes describe."""
