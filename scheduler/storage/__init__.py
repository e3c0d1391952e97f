"""Rows into a Problem, and lessons back into rows."""
