"""The sentences about files that are read and written."""
