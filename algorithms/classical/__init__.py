"""The classical plane tasks."""
