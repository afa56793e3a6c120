"""A run file is a signature and then checksummed blocks, so that any whole prefix of it can be read."""

import struct
import zlib
from collections.abc import Iterator

FORMAT, VERSION, SUFFIX = "exolimb-run", 1, ".exorun"
SIGNATURE = b"exolimb-run\n"
HEADER, EPISODE, ROW, ENDED, CLOSED = b"H", b"E", b"R", b"X", b"C"
_LEAD = struct.Struct("<cII")


def pack(kind: bytes, content: bytes) -> bytes:
    return _LEAD.pack(kind, len(content), zlib.crc32(content, kind[0])) + content


def unpack(data: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """The blocks up to the first that is cut short or damaged."""
    at = 0
    while at + _LEAD.size <= len(data):
        kind, size, checksum = _LEAD.unpack_from(data, at)
        at += _LEAD.size + size
        content = data[at - size : at]
        if at > len(data) or not size or zlib.crc32(content, kind[0]) != checksum:
            return
        yield kind, content
