"""The one way in for tables: `reader` finds the header and the rows, and `columns` turns their cells into arrays."""
