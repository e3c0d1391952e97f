"""Public pages, calendars and downloads."""
