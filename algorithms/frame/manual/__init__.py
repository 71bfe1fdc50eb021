"""The manual, as the Help button shows it."""
