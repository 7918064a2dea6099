"""XML as a stream of elements. A DOCTYPE is refused, so no entity can be declared, expanded or fetched."""

from collections.abc import Callable
from dataclasses import dataclass
from pyexpat import ExpatError, ParserCreate

from app.core.errors import InputError
from app.files.limits import MAX_XML_DEPTH, MAX_XML_ELEMENTS, check_limit

_CHUNK = 2**18
_LONGEST_TAG = 2**20


@dataclass(slots=True)
class Element:
    """`name` has no namespace prefix. `parent` is still open, so its attributes are known but not its text."""

    name: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    depth: int
    text: str = ""

    def get(self, name: str) -> str:
        """An attribute by its name, whatever its namespace prefix."""
        if name in self.attributes:
            return self.attributes[name]
        return next((value for key, value in self.attributes.items() if key.endswith(f":{name}")), "")


def count_elements(content: bytes) -> int:
    """Counted without parsing, so that a refusal is quick. A comment counts as one."""
    return content.count(b"<") - content.count(b"</")


def walk_xml(content: bytes, visit: Callable[[Element], None], encoding: str | None = None) -> None:
    """Visit each element as it closes, children before their parent. `encoding` overrides the declared one."""
    check_limit(count_elements(content), MAX_XML_ELEMENTS, "XML elements")
    parser = ParserCreate(encoding)
    parser.buffer_text = True
    current: Element | None = None
    texts: list[list[str]] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal current
        current = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber, current, len(texts))
        texts.append([])
        if len(texts) > MAX_XML_DEPTH:
            raise InputError("file", f"Line {current.line}: the XML is nested more than {MAX_XML_DEPTH} levels deep.")

    def end(_: str) -> None:
        nonlocal current
        assert current is not None
        current.text = "".join(texts.pop())
        visit(current)
        current = current.parent

    def refuse_doctype(*_: object) -> None:
        raise InputError("file", f"Line {parser.CurrentLineNumber}: XML with a DOCTYPE is not read. Remove it.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: texts[-1].append(text)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        for at in range(0, len(content), _CHUNK):
            parser.Parse(content[at : at + _CHUNK], False)
            # Expat reads an unfinished tag again with every chunk, which would take quadratic time.
            check_limit(at - parser.CurrentByteIndex, _LONGEST_TAG, "bytes in one XML tag or comment")
        parser.Parse(b"", True)
    except ExpatError as error:
        raise InputError("file", f"The XML is not well formed: {error}.") from error
