"""Freezing a draft as a numbered version."""
