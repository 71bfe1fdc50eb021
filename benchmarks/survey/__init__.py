"""The benchmarks of reading measurements, and of computing from them."""
