"""A printed formula as the pieces that are typeset: fractions, powers, roots and brackets. PDF and DOCX share it."""

import ast
import re
from collections.abc import Iterable

from app.core.display.tables import Math
from app.core.formulas import Formula, read_formula

# Symbols that keep their subscript in running text too.
SUBSCRIPTED = r"\b(?:[eyzI]_m|γ_h)\b"
# Under an equation there is no user's text, so every symbol may.
SUBSCRIPTED_IN_WORKING = r"\b[^\W_]+_[^\W_]+\b"
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def typeset(symbol: str, printed: str, inputs: Iterable[str]) -> tuple[Math, str] | None:
    """Read a printed formula into pieces, and return them with any remark after it; None if it is only words."""
    try:
        formula = read_formula(printed, inputs)
        return _math_row(
            _math_symbol(symbol), Math("sign", "="), _FormulaReader(formula).read(formula.tree)[0]
        ), formula.remark
    except (ValueError, RecursionError):
        return None


def _math_row(*parts: Math) -> Math:
    return Math("row", parts=tuple(inner for part in parts for inner in (part.parts if part.kind == "row" else [part])))


def _put_in_brackets(inside: Math, pair: str = "()") -> Math:
    return Math("fence", pair, (inside,))


def _math_symbol(name: str) -> Math:
    """One letter is set in italics, and a word or an abbreviation upright."""
    plain = name.replace("'", "′")
    parted = re.fullmatch(r"([^\W_]+′?)_(\S+)|(\w′)(\w+)|([^\W\d_]+?)([₀-₉]+)", plain)
    if parted:
        base, index = filter(None, parted.groups())
        return Math("index", parts=(_math_symbol(base), Math("word", index.translate(_SUBSCRIPTS))))
    return Math("letter" if len(plain) == 1 and plain.isalpha() else "word", plain)


def _math_number(value: float) -> Math:
    digits, _, exponent = f"{value:{',' if value >= 10_000 else ''}.12g}".partition("e")
    if not exponent:
        return Math("word", digits)
    power = Math("power", parts=(Math("word", "10"), Math("word", str(int(exponent)).replace("-", "−"))))
    return power if digits == "1" else _math_row(Math("word", digits), Math("sign", "×"), power)


def _find_end_piece(math: Math, side: int) -> Math:
    """The piece that a neighbour on that side would touch."""
    if math.kind == "row":
        return _find_end_piece(math.parts[side], side)
    return _find_end_piece(math.parts[0], side) if math.kind in ("power", "index") else math


def _join_factors(left: Math, right: Math) -> Math:
    """A cross wherever a space could be misread: before a number or a fraction, and between words."""
    before, after = _find_end_piece(left, -1), _find_end_piece(right, 0)
    is_number = after.kind == "word" and after.text[0].isdigit()
    are_words = " " in before.text + after.text
    return Math("sign", "×") if is_number or are_words or after.kind == "fraction" else Math("word", "\u2009")


class _FormulaReader:
    """Brackets are put back where the tree needs them, so each piece comes with how tightly it binds."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    def read(self, node: ast.expr, flat: bool = False) -> tuple[Math, int]:
        """In an exponent or another fraction, which is `flat`, a fraction stays on one line."""
        match node:
            case ast.Constant(value=int() | float() as value):
                return (number := _math_number(value)), _ATOM if number.kind == "word" else _PRODUCT
            case ast.Name():
                name = self.formula.name(node)
                return _math_symbol(name), _PRODUCT if " " in name else _ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return _math_row(Math("word", "−"), self._at_least(_PRODUCT, operand, flat)), _SUM
            case ast.Call(function, [_, *_] as arguments):
                return self._call(self.formula.name(function), [self.read(each, flat)[0] for each in arguments])
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                sign = Math("sign", "+" if isinstance(operator, ast.Add) else "−")
                return _math_row(self.read(left, flat)[0], sign, self._at_least(_PRODUCT, right, flat)), _SUM
            case ast.BinOp(left, ast.Mult(), right):
                first = self._at_least(_SUM if isinstance(left, ast.UnaryOp) else _PRODUCT, left, flat)
                second = self._at_least(_PRODUCT, right, flat)
                ambiguous = flat and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
                first = _put_in_brackets(first) if ambiguous else first
                return _math_row(first, _join_factors(first, second), second), _SUM if _find_end_piece(
                    first, 0
                ).text == "−" else _PRODUCT
            case ast.BinOp(left, ast.Div(), right) if flat:
                above, below = self._at_least(_PRODUCT, left, flat), self._at_least(_POWER, right, flat)
                return _math_row(above, Math("word", "/"), below), _PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return Math("fraction", parts=(self.read(left, True)[0], self.read(right, True)[0])), _PRODUCT
            case ast.BinOp(left, ast.Pow(), right):
                return Math("power", parts=(self._at_least(_ATOM, left, flat), self.read(right, True)[0])), _POWER
        raise ValueError("This is not arithmetic.")

    def _at_least(self, needed: int, node: ast.expr, flat: bool) -> Math:
        math, binding = self.read(node, flat)
        return math if binding >= needed else _put_in_brackets(math)

    def _call(self, name: str, arguments: list[Math]) -> tuple[Math, int]:
        inside = _math_row(*[piece for each in arguments for piece in (Math("word", ",\u2009"), each)][1:])
        if name in ("√", "sqrt"):
            return Math("root", parts=(inside,)), _POWER
        if name == "|":
            return _put_in_brackets(inside, "||"), _ATOM
        return _math_row(_math_symbol(name.replace("log10", "log₁₀")), _put_in_brackets(inside)), _POWER


# A line does not break inside this.
NUMBER_AND_UNIT = r"\d[\d,.]{0,12} (?:%|(?:ft|in|mm|m|psi|psf|pcf|pci|pF|lb|kip|kg|kN|kPa|MPa|MN|yd)(?:[²³⁴]|\b))"
_NO_BREAK = "\N{NO-BREAK SPACE}"


def bind_units(text: str) -> str:
    """Put a no-break space between each number and its unit."""
    return re.sub(NUMBER_AND_UNIT, lambda found: found[0].replace(" ", _NO_BREAK), text)


def split_at_breaks(text: str) -> list[str]:
    """Return the words of a text, with each number and its unit as one."""
    return [word.replace(_NO_BREAK, " ") for word in re.findall(rf"[\S{_NO_BREAK}]+", bind_units(text))]
