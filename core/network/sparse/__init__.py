"""A sparse symmetric solver: nested dissection, dense fronts, and the inverse where the matrix has entries."""
