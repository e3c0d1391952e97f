"""Asking professors for their availability and wishes, and matching them to disciplines."""
