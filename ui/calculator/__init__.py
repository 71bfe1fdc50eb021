"""The calculator dock: one row of a classical task, typed into a form and computed by the task's own algorithm."""
