"""Formats that state each channel's rate: EDF, BDF, C3D and WAV."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import wavfile

from ...core.montage import electrode_positions
from ..blocks import Block, Column, check_size
from ..extras import library

TRIGGER_BITS = 0xFFFF  # BioSemi keeps the amplifier's own state above these
LABEL_LENGTH = 16
PADDING = "BAD_ACQ_SKIP"  # MNE's mark for the samples that fill up the last record


def read_edf(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    check_size(path.stat().st_size // 2)
    return _european(library("edfio").read_edf(path, lazy_load_data=False, header_encoding="latin-1"), notes)


def read_bdf(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    check_size(path.stat().st_size // 3)
    return _european(library("edfio").read_bdf(path, header_encoding="latin-1"), notes)


def _european(file: Any, notes: list[str]) -> list[Block]:
    if not file.is_continuous:
        notes.append("Gaps in time: the recording was paused. Its parts were joined end to end.")
    electrodes = {name.casefold(): name for name in electrode_positions()}
    padded = [note for note in file.annotations if note.text == PADDING]
    if count := len(file.annotations) - len(padded):
        notes.append(f"Annotations, which are not read: {count}.")
    end_s = next((n.onset for n in padded if n.onset + (n.duration or 0) > file.duration - 1e-3), file.duration)
    blocks = []
    for signal in file.signals:
        # Some writers pad a label with dots, as in "Fcz.". Ours put a name that is too long in the transducer's field.
        label, rows = signal.label.strip(". "), slice(round(end_s * signal.sampling_frequency))
        if len(signal.transducer_type) > LABEL_LENGTH and signal.transducer_type.startswith(label.partition("~")[0]):
            label = signal.transducer_type if len(label) >= LABEL_LENGTH - 1 else label
        if label.casefold() == "status":
            column = Column(label, "code", signal.digital[rows].astype(np.int64) & TRIGGER_BITS)
        else:
            unit = signal.physical_dimension.strip()
            column = Column(electrodes.get(label.casefold(), label), unit, signal.data[rows])
        blocks.append(Block([column], signal.sampling_frequency))
    return blocks


def read_wav(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    check_size(path.stat().st_size // 2)
    stated, data = wavfile.read(path)
    if data.dtype.kind == "i" and data.dtype.itemsize == 4 and not (data & 0xFF).any():
        data = data >> 8  # scipy puts 24-bit samples in the upper bytes
    unit = "" if data.dtype.kind == "f" else "counts"
    return [Block([Column("", unit, values) for values in data.reshape(len(data), -1).T], stated)]


def read_c3d(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    check_size(path.stat().st_size // 4)
    with path.open("rb") as file:
        reader = library("c3d").Reader(file)
        frames = [(points[:, :4], analog) for _, points, analog in reader.read_frames()]

    def texts(name: str, count: int) -> list[str]:
        found = reader.get(name)
        values: Any = [] if found is None or not found.bytes else np.ravel(found.string_array)
        return [str(value).strip("\0 ") for value in values] + [""] * count

    blocks = []
    if count := reader.analog_used:
        analog = np.hstack([frame[1] for frame in frames])
        columns = map(Column, texts("ANALOG:LABELS", count), texts("ANALOG:UNITS", count), analog)
        blocks.append(Block(list(columns), float(reader.analog_rate)))
    if count := reader.point_used:
        points = np.stack([frame[0] for frame in frames])
        points[points[:, :, 3] < 0] = np.nan  # a marker that no camera saw
        unit = found.string_value.strip("\0 ") if (found := reader.get("POINT:UNITS")) else ""
        markers = [
            Column(f"{name} {axis}", unit, points[:, index, k])
            for index, name in enumerate(texts("POINT:LABELS", count)[:count])
            for k, axis in enumerate("XYZ")
        ]
        blocks.append(Block(markers, float(reader.point_rate), source="markers"))
    return blocks
