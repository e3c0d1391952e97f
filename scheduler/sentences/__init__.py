"""What the engine finds, said in the language of the user."""
