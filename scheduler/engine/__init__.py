"""Plain Python, with no Django: a Problem goes in and a Result comes out."""
