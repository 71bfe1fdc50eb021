"""The XML input of GNU Gama's gama-local: `reader.read_gama` and `writer.write_gama`."""
