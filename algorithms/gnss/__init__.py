"""Between ETRS89 and S-JTSK, and from a rover's file to points."""
