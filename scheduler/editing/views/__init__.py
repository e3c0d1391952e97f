"""The editor, the runs that start from a draft, and comparisons."""
