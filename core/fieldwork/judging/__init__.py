"""Tests what was computed, and says what each result rests on. `core.verdict` then gives the status."""
