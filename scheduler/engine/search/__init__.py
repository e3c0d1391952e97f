"""Stage 2: local search, compiled with numba. Importing its modules costs about a second."""
