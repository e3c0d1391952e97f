"""Suggesting professors for disciplines that have none."""
