"""Adjusts many variants of one small figure at once, and says how well each agrees."""
