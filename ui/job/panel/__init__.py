"""The widgets of the job panel."""
