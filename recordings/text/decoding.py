"""Bytes to text, however it was saved."""

import codecs
import re
import unicodedata

from ...core.errors import InputError

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _wide_or_marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > 0.8 * len(half) and start.count(0) < 0.6 * len(start):
            return encoding
    return None


def decode(content: bytes, notes: list[str]) -> str:
    """Text with plain line ends, digits, spaces and minus signs."""
    encoding = _wide_or_marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode(encoding or "cp1252", errors="replace")
        notes.append(
            f"The file is not valid {encoding or 'UTF-8'}. It was read as {encoding or 'Windows-1252'}; "
            "check the channels' names and units."
        )
    # A logger that loses power leaves zeros at the end, and DOS an end-of-file mark.
    text = text.rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if re.search(r"[\x00-\x08\x0b-\x1f]", text):
        raise InputError("This is not a text file. Export the recording as CSV.")
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").replace("\ufeff", "")
