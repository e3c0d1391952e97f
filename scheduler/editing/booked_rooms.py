"""Warnings about lessons that move into a weekly booking. That is allowed, and settled on publishing."""

from collections import defaultdict
from collections.abc import Iterable

from django.utils.translation import gettext as _

from scheduler.catalog.weeks import select_kinds
from scheduler.editing.moves import Move
from scheduler.editing.state import Editor
from scheduler.engine.problem import Lesson
from scheduler.loading.bookings import booking_commitments
from scheduler.loading.catalog import inverted
from scheduler.wording import words


class BookedRooms:
    def __init__(self, editor: Editor) -> None:
        problem, names = editor.problem, inverted(editor.opened.loaded.room_keys)
        self.problem = problem
        # By day, period and room: the kinds of week in which it is booked. A term with no kinds has one, "".
        self._weeks: defaultdict[tuple[str, str, str | None], set[str]] = defaultdict(set)
        for booking in booking_commitments(editor.workspace.term, problem.week) if names else ():
            kinds = select_kinds(booking.weeks, problem.weeks) if booking.weeks else problem.weeks or [""]
            for day, period, key in booking.lessons:
                for room in problem.room_sets.overlapping([names[key]] if key in names else []):
                    self._weeks[day, period, room].update(kinds)

    def among(self, lessons: Iterable[Lesson]) -> list[Lesson]:
        """The lessons whose room is booked at their time, in a week in which they meet."""
        return [
            one
            for one in lessons
            if any(map(self.problem.disciplines[one.discipline].meets_in, self._weeks.get(one[1:], ())))
        ]

    def warnings(self, move: Move) -> list[str]:
        if not (self._weeks and (lessons := self.among(x for x in move.put if x not in move.taken))):
            return []
        facts = {
            "rooms": words.listing(dict.fromkeys(one.room or "" for one in lessons)),
            "when": words.when(self.problem.week, {one.time for one in lessons}),
        }
        said = _("A weekly booking takes %(rooms)s on %(when)s. Publishing would move it or take it back.")
        return [said % facts]
