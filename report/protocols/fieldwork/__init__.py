"""The protocols of field books, and of what is computed from them."""
