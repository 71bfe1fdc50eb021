"""The classical plane tasks. Each module has plain solvers and the `Figure` that `chain.solve_rows` runs."""
