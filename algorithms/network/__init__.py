"""Least-squares adjustment, and the whole survey."""
