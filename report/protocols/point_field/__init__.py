"""The protocols of the tests of points."""
