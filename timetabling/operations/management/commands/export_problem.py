"""A term as a problem file."""

import json
from argparse import ArgumentParser
from typing import Any

from scheduler.catalog.models import Term
from scheduler.formats.fet.export import export_problem
from scheduler.formats.json_writing import problem_to_json
from scheduler.loading.catalog import load_catalog
from scheduler.loading.scope import Scope
from timetabling.operations.management.arguments import find_named, name
from timetabling.operations.management.base import DatabaseCommand


class Command(DatabaseCommand):
    help = "Write a term as a problem file, to standard output."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--term", type=name, required=True, metavar="NAME")
        parser.add_argument(
            "--fet", action="store_true", help="write a FET file, and list what does not carry over"
        )

    def handle(self, *args: Any, term: str, fet: bool, **options: Any) -> None:
        problem = load_catalog(Scope(find_named(Term.objects.all(), term))).problem
        # A problem file is UTF-8, and escapes keep it so where standard output is not.
        is_utf8 = (self.stdout.encoding or "utf-8").lower() in ("utf-8", "utf8")
        if fet:
            text, warnings, _ = export_problem(problem)
            self.stdout.write(text if is_utf8 else text.encode("ascii", "xmlcharrefreplace").decode())
            for sentence in warnings:
                self.stderr.write(sentence)
            return
        self.stdout.write(json.dumps(problem_to_json(problem), ensure_ascii=not is_utf8, indent=1))
