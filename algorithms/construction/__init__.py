"""Construction tasks."""
