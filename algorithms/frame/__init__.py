"""What every algorithm stands on: parameters, reading, row errors, progress, writing, help and the protocol."""
