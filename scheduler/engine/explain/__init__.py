"""Why a timetable is incomplete or impossible."""
