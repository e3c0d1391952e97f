"""Stage 3: the rules as a CP-SAT model, for proofs. Importing its modules costs about a second."""
