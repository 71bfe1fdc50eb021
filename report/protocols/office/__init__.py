"""The protocols of the office tasks."""
