"""What the protocol of each task says. Each function takes plain results, and gives sections."""
