"""The pages for generating: home, a course, a run and a draft."""
