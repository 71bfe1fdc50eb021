"""Office tasks."""
