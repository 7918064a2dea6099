"""An equation in Word's own markup (OMML), so that it can be edited there; and on one line, for other programs.

LibreOffice shows nothing at all for OMML unless its Math is installed, so it is given the line.
"""

from xml.sax.saxutils import escape

from app.core.display.tables import Math

# Each element, with its own properties and the names of its parts.
_ELEMENTS = {
    "fraction": ("f", "", ("num", "den")),
    "power": ("sSup", "", ("e", "sup")),
    "index": ("sSub", "", ("e", "sub")),
    "root": ("rad", '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>', ("e",)),
}
_ALTERNATIVES = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_RAISED = {"power": ("superscript", "^"), "index": ("subscript", "")}
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_STYLES = {"letter": "", "sign": "", "word": "<m:rPr><m:nor/></m:rPr>"}


def equation_xml(math: Math) -> str:
    """Write an equation as Word's XML, with plain text for programs that cannot show it."""
    left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return (
        f'<mc:AlternateContent xmlns:mc="{_ALTERNATIVES}">'
        f'<mc:Choice Requires="m"><m:oMathPara>{left}<m:oMath>{_xml(math)}</m:oMath></m:oMathPara></mc:Choice>'
        f"<mc:Fallback>{_on_a_line(math)}</mc:Fallback></mc:AlternateContent>"
    )


def _xml(math: Math) -> str:
    if math.kind in _STYLES:
        return f'<m:r>{_STYLES[math.kind]}{_FONT}<m:t xml:space="preserve">{escape(math.text)}</m:t></m:r>'
    parts = [_xml(part) for part in math.parts]
    if math.kind == "row":
        return "".join(parts)
    if math.kind == "fence":
        ends = f'<m:begChr m:val="{math.text[0]}"/><m:endChr m:val="{math.text[1]}"/>'
        return f"<m:d><m:dPr>{ends}</m:dPr><m:e>{parts[0]}</m:e></m:d>"
    element, properties, names = _ELEMENTS[math.kind]
    inside = "".join(f"<m:{name}>{part}</m:{name}>" for name, part in zip(names, parts, strict=True))
    return f"<m:{element}>{properties}{inside}</m:{element}>"


def _on_a_line(math: Math, level: str = "baseline") -> str:
    def run(text: str, look: str = "") -> str:
        properties = f'<w:rPr>{look}<w:vertAlign w:val="{level}"/></w:rPr>'
        return f'<w:r>{properties}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'

    def grouped(part: Math) -> str:
        inside = _on_a_line(part, level)
        return run("(") + inside + run(")") if part.kind in ("row", "fraction") or " " in part.text else inside

    match math:
        case Math("letter" | "word", text):
            return run(text, ("<w:i/>" if math.kind == "letter" else ""))
        case Math("sign", text):
            return run(f" {text} ")
        case Math("fraction", _, (above, below)):
            return grouped(above) + run(" / ") + grouped(below)
        case Math("root", _, (inside,)):
            return run("√") + grouped(inside)
        case Math("fence", pair, (inside,)):
            return run(pair[0]) + _on_a_line(inside, level) + run(pair[1])
        case Math("power" | "index" as kind, _, (base, mark)):
            raised, sign = _RAISED[kind]
            # Text can be raised only once.
            after = _on_a_line(mark, raised) if level == "baseline" else run(sign) + grouped(mark)
            return _on_a_line(base, level) + after
    # A fraction in a product is bracketed, so that what follows is not read as part of its divisor.
    following = [*math.parts[1:], Math("sign", "+")]
    return "".join(
        grouped(part) if part.kind == "fraction" and after.text not in ("+", "−") else _on_a_line(part, level)
        for part, after in zip(math.parts, following, strict=True)
    )
