"""Points constructed from given ones: on lines, on circles and from taped lengths."""
