"""One least-squares solution from given approximations."""
