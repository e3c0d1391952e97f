"""Stage 1: the paper's deferred acceptance and its marriages."""
