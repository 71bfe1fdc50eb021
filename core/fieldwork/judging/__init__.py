"""Tests what was computed, and gives every row its status. `status.give_status` is the one place that does so."""
