"""Stage 3: the rules as a CP-SAT model, for proofs. Importing the model costs about a second."""
