"""A module for each format. It has `NAME`, `recognises(lines)` and `read(lines, recorder)`."""
