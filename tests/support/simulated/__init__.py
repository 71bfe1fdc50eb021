"""Measurements that are made up from a known truth."""
