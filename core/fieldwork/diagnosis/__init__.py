"""Finds the mistakes in a field book by trying those that surveyors make. `diagnose.diagnose` runs it."""
