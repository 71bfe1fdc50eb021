"""What the tasks on the cadastral map share."""
