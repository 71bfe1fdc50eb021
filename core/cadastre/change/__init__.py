"""From new boundaries and numbers to a plan."""
