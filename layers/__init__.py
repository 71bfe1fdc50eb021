"""QGIS layers to arrays, and back.

`sources` reads a layer or a file as a table, `geometry` converts shapes, `sink` writes a result and `styles` gives it
its look. Only `axes` knows how a layer's coordinates map to the core's `(y, x)`.
"""
