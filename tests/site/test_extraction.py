import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_nothing_is_translated_inside_an_f_string_where_makemessages_would_miss_it():
    hidden = [
        f"{path}:{call.lineno}"
        for package in ("scheduler", "timetabling")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.JoinedStr)
        for call in ast.walk(node)
        if isinstance(call, ast.Call) and ((name := ast.unparse(call.func)) == "_" or "gettext" in name)
    ]
    assert hidden == []
