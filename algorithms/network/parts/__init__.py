"""What the algorithms in the folder above are built from."""
