"""Changing a draft by hand, pinning, repairing and comparing."""
