"""The one way in for tables: `reader` finds the header and the rows, and `columns` turns their cells into arrays.

Headings are matched by `vocabulary`. What cannot be true is then caught by `core.reading.gate`.
"""
