"""Levelling books: the files of digital levels, and a plain table."""
