"""The sentences of the tasks at the desk."""
