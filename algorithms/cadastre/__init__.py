"""Cadastral work."""
