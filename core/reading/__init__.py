"""From a cell to a value: numbers and angles as people write them, and the gate for what cannot be true."""
