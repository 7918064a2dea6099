"""What is typeset is the formula that is printed."""

import math
import random

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.display.tables import Math
from app.core.equations import EQUATIONS
from app.core.models import Step
from app.report.notation import _math_symbol, typeset
from app.report.sections.working import steps_table
from tests.formulas import evaluated


def linear(piece, names=None):
    """On one line, with a bracket wherever the typesetting itself groups."""
    if piece in (names or {}):
        return f"({names[piece]})"
    parts = [linear(part, names) for part in piece.parts]
    shapes = {"fraction": "(({})/({}))", "power": "{}^({})", "index": "{}_{}", "root": "(√({}))"}
    if piece.kind == "fence":
        return piece.text[0] + parts[0] + piece.text[1]
    return shapes[piece.kind].format(*parts) if piece.kind in shapes else piece.text or "".join(parts)


@pytest.mark.parametrize(
    ("printed", "shown"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("(a + b) / (3 c)", "((a+b)/(3\u2009c))"),
        ("a 2 b", "a×2\u2009b"),
        ("(a b)^(1/3)", "(a\u2009b)^(1/3)"),
        ("(-a)²", "(−a)^(2)"),
        ("1e-9 |a|", "10^(−9)\u2009|a|"),
        ("12000 √f'c", "12,000\u2009(√(f′_c))"),
    ],
)
def test_brackets_and_signs(printed, shown):
    equation, _ = typeset("x", printed, ["a", "b", "c", "f'c"])
    assert linear(equation) == f"x={shown}"


def test_every_equation_keeps_its_value_when_it_is_typeset():
    assert CALCULATIONS and len(EQUATIONS) > 50
    draw, compared = random.Random(0), 0
    for each in EQUATIONS:
        inputs = {each.symbols.get(name, name): draw.uniform(1.1, 1.9) for name in each.parameters}
        equation, _ = typeset("x", each.formula, inputs)
        names = {_math_symbol(name): name for name in inputs} | {_math_symbol("log₁₀"): None}
        read_back = linear(Math("row", parts=equation.parts[2:]), names).replace("(None)", "log10")
        try:
            value = evaluated(each.formula, inputs)
        except ValueError:
            continue  # These numbers are outside its domain.
        compared += not math.isnan(abs(value))
        assert evaluated(read_back, inputs) == approx(value, nan_ok=True), each.formula
    assert compared > 0.9 * len(EQUATIONS)


@pytest.mark.parametrize(
    ("kind", "equation", "is_typeset"), [("formula", "a²", True), (None, "a²", False), ("formula", "a ?", False)]
)
def test_only_a_formula_is_typeset_and_its_inputs_are_rounded(kind, equation, is_typeset):
    about = {"symbol": "x", "name": "", "value": 1, "unit": "", "source": "", "basis": "derived", "input_units": {}}
    step = Step(**about, equation=equation, kind=kind, inputs={"a": 29.450512})
    cell = steps_table("", [step]).rows[0][1]
    assert (cell.text, cell.equation is not None) == (f"x = {equation}\na = 29.45", is_typeset)
