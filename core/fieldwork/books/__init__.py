"""Field books before any computation: their records, the user's corrections, and several books as one."""
