"""Timetables as tables, and what the engine finds as sentences in the user's language."""
