"""A constrained Delaunay triangulation, on whole numbers so that every test of a side is exact.

GEOS is not used. It leaves the hull incomplete, gives triangles of no area, and cannot be cancelled.
"""
