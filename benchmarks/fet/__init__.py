"""The comparison with FET on its own examples."""
