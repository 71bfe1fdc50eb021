"""The cadastral map, and its change by a geometric plan."""
