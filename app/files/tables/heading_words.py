"""Accounts for every word and sign of a heading, so that none is dropped unseen.

words = HeadingWords("Rain (in) > 0")
words.take("rain|precipitation")
unit = words.take("in|mm")
words.left  # "> 0": a doubt, and not a column of rain
"""

import re
import unicodedata
from functools import lru_cache

from app.files.cells import without_footnote

LONGEST_HEADING = 120
# Brackets and stops only part words. So does a hyphen, unless it stands before a number as in "-200".
_PARTING = re.compile(r"[()\[\]{},;:_.\s]|(?<=[^\W_])-(?=[^\W_])|-(?!\s*(?:\d|\.\d|#|no\W*\d))")
_TOKEN = re.compile(r"(?<![^\W\d_])\d*\.\d+|\d+|[^\W\d_]+|\S")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "≤": "<", "≥": ">", "′": "'", "’": "'", "″": '"', "”": '"'})


def spelled_out(heading: str) -> str:
    """Words, numbers and signs in lower case, one space apart: "%Passing#200*" is "% passing # 200"."""
    text = without_footnote(heading, in_heading=True)[0]
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", text).translate(_SIGNS)
    text = unicodedata.normalize("NFKC", text).casefold()
    text = re.sub(r"(?<=\d),(?=\d{3}\b)(?<!\b0,)", "", text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return " ".join(token[0] for token in _TOKEN.finditer(text) if not _parts_words(text, token))


def _parts_words(text: str, token: re.Match[str]) -> bool:
    return len(token[0]) == 1 and _PARTING.match(text, token.start()) is not None


class HeadingWords:
    def __init__(self, heading: str) -> None:
        self.left = spelled_out(heading)

    def take(self, pattern: str) -> re.Match[str] | None:
        """Account for the first run of whole words that matches. The pattern is written as `spelled_out` writes."""
        found = _whole_words(pattern).search(self.left)
        if found:
            self.left = " ".join(f"{self.left[: found.start()]} {self.left[found.end() :]}".split())
        return found

    def take_all(self, pattern: str) -> None:
        """Account for every run of whole words that matches."""
        self.left = " ".join(_whole_words(pattern).sub(" ", self.left).split())


@lru_cache(maxsize=1024)
def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
