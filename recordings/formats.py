"""Tells file formats apart by their content, since extensions are not to be trusted."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from ..core.errors import InputError
from .recording import Recording
from .text.columns import read_text

# Takes the file's content and the rate that the user gave, and keeps the file's own units.
Reader: TypeAlias = Callable[[bytes, float | None], Recording]


@dataclass(frozen=True)
class Format:
    """A format with no reader is listed so that it is refused by name, and not misread as a plain table."""

    name: str
    signature: bytes
    reader: Reader | None = None


BINARY_FORMATS = (
    Format("an HDF5 file", rb"\x89HDF"),
    Format("an EDF file", rb"0 {7}[ -~]{160}\d\d\.\d\d\.\d\d"),
    Format("a BDF file", rb"\xffBIOSEMI"),
    Format("a WAV file", rb"RIFF.{4}WAVE"),
    Format("a C3D file", rb"[\x01-\x08]P"),
    Format("an XDF file", rb"XDF:"),
    Format("a MATLAB file", rb"MATLAB \d\.\d MAT-file"),
    Format("a NumPy file", rb"\x93NUMPY"),
    Format("a spreadsheet or an archive", rb"PK\x03\x04|\xd0\xcf\x11\xe0|\x1f\x8b"),
)
VENDOR_LAYOUTS = (
    Format("a Delsys EMGworks export", rb"Label:[^\n]*Sampling frequency:"),
    Format("a Delsys Trigno Discover export", rb"Application:.*Collection Length"),
    Format("a Vicon export", rb"(Devices|Trajectories|Model Outputs|Joints)\W+\d+\W*[\r\n].*Sub Frame"),
    Format("an OpenBCI file", rb"%OpenBCI"),
    Format("an OpenSignals file", rb"# OpenSignals"),
    Format("an OpenSim file", rb".*[\r\n]\"?endheader"),
)


def find_reader(content: bytes) -> Reader:
    start = content[:16384]
    # The layouts' signatures are ASCII, which this uncovers in UTF-16 and after a byte-order mark.
    plain = start.replace(b"\0", b"").lstrip(b'\xef\xbb\xbf\xff\xfe" \r\n')
    for formats, head in ((BINARY_FORMATS, start), (VENDOR_LAYOUTS, plain)):
        for known in formats:
            if re.match(known.signature, head, re.DOTALL):
                if known.reader is None:
                    raise InputError(
                        f"This is {known.name}, which exolimb cannot read. Export it as a plain CSV file "
                        "with one header row, such as 'time (s),biceps (mV)'."
                    )
                return known.reader
    return read_text
