"""What the scripts are built from. Nothing here is run by itself."""
