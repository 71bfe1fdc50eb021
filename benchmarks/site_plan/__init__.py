"""The benchmarks of the site plan."""
