"""Forms and drawings as plain data in millimetres, which `pdf` paints and a print layout shows."""
