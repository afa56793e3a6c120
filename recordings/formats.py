"""Tells file formats apart by their content, since extensions are not to be trusted."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from ..core.errors import InputError
from .binary import containers, instruments, spreadsheet, xdf
from .blocks import Block
from .extras import blaming_file
from .text.decoding import decode
from .vendors import read_text

SIGNATURE_BYTES = 512
# Takes the file, the rate that the user gave, and the notes so far.
Reader: TypeAlias = Callable[[Path, float | None, list[str]], list[Block]]

# A format with no reader is listed so that it is refused by name.
BINARY_FORMATS: tuple[tuple[str, bytes, Reader | None], ...] = (
    ("an HDF5 file", rb"\x89HDF", containers.read_hdf5),
    ("a MATLAB file", rb"MATLAB \d\.\d MAT-file", containers.read_matlab),
    ("a Parquet file", rb"PAR1[\x00-\x1f]", containers.read_parquet),
    ("an EDF file", rb"0 {7}[^\n]{160}\d\d\D\d\d\D\d\d", instruments.read_edf),
    ("a BDF file", rb"\xffBIOSEMI", instruments.read_bdf),
    ("a WAV file", rb"(RIFF|RIFX|RF64).{4}WAVE", instruments.read_wav),
    ("a C3D file", rb"[\x01-\x08]P", instruments.read_c3d),
    ("an XDF file", rb"XDF:", xdf.read_xdf),
    ("a spreadsheet", rb"PK\x03\x04|\xd0\xcf\x11\xe0", spreadsheet.read_spreadsheet),
    ("a NumPy file", rb"\x93NUMPY", None),
    ("a compressed file", rb"\x1f\x8b", None),
)


def read_blocks(path: Path, start: bytes, rate: float | None, notes: list[str]) -> list[Block]:
    for kind, signature, reader in BINARY_FORMATS:
        if re.match(signature, start, re.DOTALL):
            if reader is None:
                raise InputError(
                    f"This is {kind}, which exolimb cannot read. Save it as a plain CSV file "
                    "with one header row, such as 'time (s),biceps (mV)'."
                )
            with blaming_file(kind, notes):
                return reader(path, rate, notes)
    if start.startswith(b"exolimb-run"):
        raise InputError("This is a recorded run. Turn it into recordings with `exolimb export`, and read those.")
    return read_text(decode(path.read_bytes(), notes), rate, notes)
