"""What the working prints is what the code computes."""

import math
import random
from typing import get_args

import pytest
from pytest import approx

from app.calculations import CALCULATIONS
from app.core.equations import EQUATIONS
from app.core.models import Edition
from tests.formulas import evaluated


@pytest.mark.parametrize(
    ("printed", "value"),
    [
        ("a b^2 / (3 a)", 3),
        ("(58 + a) / 60 × b", 3),
        ("2 √f'c + a", 12),
        ("√(a + 7) b", 9),
        ("|a − b| |b|", 3),
        ("12,000 a² − min(a, b)", 47_998),
        ("1.5e-3 [a + b]^−1, a remark", 3e-4),
        ("exp(−a) π", math.pi / math.e**2),
    ],
)
def test_a_formula_reads_as_an_engineer_reads_it(printed, value):
    assert evaluated(printed, {"a": 2, "b": 3, "f'c": 25}) == approx(value)


@pytest.mark.parametrize("printed", ["a / 2 b", "the larger of a and b", "a + c", "(a", "a)"])
def test_words_and_ambiguous_forms_are_no_formula(printed):
    with pytest.raises(ValueError):
        evaluated(printed, {"a": 2, "b": 3})


def _printed_value(line):
    inputs = {symbol: sent[0] if isinstance(sent, tuple) else sent for symbol, sent in line.inputs.items()}
    return evaluated(line.equation, inputs)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("draws", [40, pytest.param(300, marks=pytest.mark.slow)])
def test_every_declared_equation_computes_its_printed_formula(draws):
    """On random inputs over seven orders of magnitude, some negative, so that each side of a min or a max is met."""
    draw = random.Random(0)
    for equation in EQUATIONS:
        compared = 0
        for _ in range(draws):
            signs = [draw.choice((1, -1)) if name == "I_m" else 1 for name in equation.parameters]
            try:
                line = equation.line(*(sign * 10 ** draw.uniform(-3, 4) for sign in signs))
            except (ArithmeticError, ValueError):
                continue
            if not isinstance(line.value, complex) and math.isfinite(line.value):
                assert _printed_value(line) == approx(line.value, rel=1e-7, abs=1e-9), (line.equation, line.inputs)
                compared += 1
        assert compared >= 3, equation.name


@pytest.mark.parametrize("edition", get_args(Edition))
@pytest.mark.parametrize("kind", [kind for kind in CALCULATIONS if kind != "study"])
def test_every_printed_formula_gives_its_value_on_its_printed_inputs(kind, edition):
    """A study's steps are those of its parts."""
    entry = CALCULATIONS[kind]
    example = {name: value for name, value in entry.example.items() if name != "method"}
    for step in entry.answer(example | {"edition": edition}, explain=True).steps:
        assert step.kind, step
        if step.kind == "formula":
            assert evaluated(step.equation, step.inputs) == approx(step.value, rel=1e-9), step
