"""Traverses: the route, its angles and sides, the closure, and the tests."""
