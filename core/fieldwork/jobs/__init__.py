"""Whole computations, from recorded rows to judged points. They need no QGIS."""
