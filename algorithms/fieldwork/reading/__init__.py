"""What the computations from the field read: books, known points and corrections."""
