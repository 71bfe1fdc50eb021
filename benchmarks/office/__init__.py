"""The benchmarks of the tasks at the desk."""
