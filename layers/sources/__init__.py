"""Where the rows of an input come from: a layer, a file, or a layer whose cells are read from its file again."""
