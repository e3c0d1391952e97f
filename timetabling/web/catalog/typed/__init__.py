"""The tables that are edited like a spreadsheet. A row is saved by the same form as its full page."""
