"""Field books of total stations. `smernik.formats.fieldbooks.detect.read_field_book` reads any of them."""
