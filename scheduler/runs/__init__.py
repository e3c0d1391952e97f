"""The life of a run: asked for, queued, executed, and recovered if its worker is lost."""
