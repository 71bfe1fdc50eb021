"""Office computations."""
