"""The app that turns a term into timetables."""
