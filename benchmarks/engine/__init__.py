"""The quality, speed and memory of the engine, as an outside referee counts them."""
