"""The job: books, known points, corrections and results in one GeoPackage."""
