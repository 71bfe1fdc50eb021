"""The outputs of an algorithm, and their way to their destinations."""
