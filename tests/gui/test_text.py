import ast
from pathlib import Path

import pytest

import gui
from core.files import file_name


def is_put_together(text):
    """Any other call gives a `Message`, which carries its template."""
    if isinstance(text, ast.Call):
        return getattr(text.func, "attr", "") in ("format", "join", "replace")
    return isinstance(text, ast.JoinedStr | ast.BinOp)


def test_no_text_is_filled_in_before_it_is_translated():
    """A catalogue could hold no entry for it."""
    calls = [
        (f"{path.name}:{node.lineno}", node.args[0])
        for path in Path(gui.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "tr_n")
    ]
    assert len(calls) > 500
    assert [place for place, text in calls if is_put_together(text)] == []


@pytest.mark.parametrize(("text", "name"), [("../a:b\x07?", "-a-b--"), (" . ", "Day"), ("Mönday", "Mönday")])
def test_a_days_name_becomes_a_legal_file_name(text, name):
    assert file_name(text) == name
