"""The inputs of an algorithm: tables, points and lists, as they come from a layer or a file."""
