"""The pages on which a term's own rules are stated, changed and learned from a timetable."""
