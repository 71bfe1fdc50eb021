"""What a point card needs: the corners around a point, the ties to them, and the kind of its mark."""
