"""Users' text, made safe to show."""

import re

# XML cannot hold these, and a terminal would obey them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")


def printable(text: str) -> str:
    """As typed, except that every line break is a newline and a control character shows as �."""
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", _LINE_BREAK.sub("\n", text))


class Printable:
    """A base for dataclasses, whose strings and lists of strings are made `printable` as they are stored."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, str):
                setattr(self, name, printable(value))
            elif isinstance(value, list) and value and isinstance(value[0], str):
                setattr(self, name, [printable(item) for item in value])
