"""Walks through a text's lines without holding a second copy of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

BLANK = re.compile(r"[\s,;|\"]*|```\w*|sep=.")
HEAD_LINES, SAMPLE_LINES = 1000, 200
CHUNK_CHARACTERS = 4_000_000


@dataclass(frozen=True)
class Line:
    number: int
    start: int
    text: str


def _filled_lines(text: str, start: int, number: int) -> Iterator[Line]:
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        if not BLANK.fullmatch(text, start, end):
            yield Line(number, start, text[start:end])
        start, number = end + 1, number + 1


def head(text: str, start: int = 0, count: int = HEAD_LINES) -> list[Line]:
    """The first lines that are not blank."""
    return list(islice(_filled_lines(text, start, text.count("\n", 0, start) + 1), count))


def later_sample(text: str, top: list[Line]) -> list[str]:
    """Lines from the second half, where a title cannot reach."""
    if len(top) < HEAD_LINES:
        later = top[len(top) // 2 :]
        return [line.text for line in later[:: len(later) // SAMPLE_LINES + 1]]
    places = range(len(text) // 2, len(text), len(text) // 2 // SAMPLE_LINES + 1)
    found = (next(_filled_lines(text, text.rfind("\n", 0, place) + 1, 0), top[-1]) for place in places)
    return [line.text for line in found]


def chunks(text: str, start: int, end: int) -> Iterator[tuple[str, bool]]:
    """Whole lines at a time, and whether they are the last. The last chunk is never a short one."""
    while end - start > 2 * CHUNK_CHARACTERS and (cut := text.find("\n", start + CHUNK_CHARACTERS, end)) >= 0:
        yield text[start:cut], False
        start = cut + 1
    yield text[start:end], True
