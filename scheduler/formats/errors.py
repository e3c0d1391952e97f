class FormatError(ValueError):
    """A file that cannot be read. The message names the cause and the place."""
