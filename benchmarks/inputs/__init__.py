"""Simulated inputs, with their truth."""
