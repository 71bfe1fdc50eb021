"""The drawings in the help, by subject, and the sheet that they are drawn on."""
