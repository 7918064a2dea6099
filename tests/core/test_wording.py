"""Warnings and errors reach the page and the PDF, so their sentences hold no field name, route or backtick."""

import ast
import re
from pathlib import Path

APP = Path(__file__).parents[2] / "app"
FOR_PROGRAMMERS = re.compile(r"`|/v1/|\b[a-z]{2,}(?:_[a-z0-9]{2,})+\b")
SPEAKERS = {"warn", "WarningKind", "Notice", "InputError", "TooLargeError", "ValueError", "HTTPException"}


def sentences(tree):
    """The text within any call that warns or refuses, and within any variable named for a message."""
    for node in ast.walk(tree):
        called = isinstance(node, ast.Call) and getattr(node.func, "attr", getattr(node.func, "id", "")) in SPEAKERS
        named = isinstance(node, ast.Assign) and re.search("message|advice", ast.unparse(node.targets[0]))
        for inner in ast.walk(node) if called or named else ():
            if isinstance(inner, ast.Constant) and isinstance(inner.value, str) and inner.value.count(" ") >= 2:
                yield inner


def test_no_sentence_is_written_for_a_programmer():
    found = {
        f"{file.relative_to(APP)}:{text.lineno}": text.value
        for file in APP.rglob("*.py")
        for text in sentences(ast.parse(file.read_text(encoding="utf-8")))
    }
    assert len(found) > 500
    assert {place: text for place, text in found.items() if FOR_PROGRAMMERS.search(re.sub(r"\{.*?\}", "", text))} == {}
