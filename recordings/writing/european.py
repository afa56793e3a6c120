"""A stream with its events as EDF+ or BDF+, and the electrode positions that those formats have no place for."""

import io
import unicodedata
from collections.abc import Sequence

import numpy as np

from ...core.errors import InputError
from ...core.montage import electrode_positions
from ..binary.instruments import LABEL_LENGTH, PADDING
from ..extras import library
from ..recording import Recording
from .dataset import Event

HEAD_RADIUS_M = 0.095
# The nasion and the points before the ears, which place the electrodes on the head.
_LANDMARKS = {"FidNz": (1, 0, 0), "FidT9": (0, 1, 0), "FidT10": (0, -1, 0)}


def _ascii(text: str, length: int) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return "".join(letter if " " <= letter <= "~" else "?" for letter in letters)[:length]


def _labels(names: Sequence[str]) -> list[str]:
    short = [_ascii(name, LABEL_LENGTH) for name in names]
    return [label if short.count(label) == 1 else f"{label[:11]}~{k + 1:04}" for k, label in enumerate(short)]


def stream_european(stream: Recording, events: Sequence[Event], kind: str) -> bytes:
    """`kind` is "edf" or "bdf". A name that is too long for a label stands in full as the transducer."""
    edfio = library("edfio")
    container, signal = (edfio.Edf, edfio.EdfSignal) if kind == "edf" else (edfio.Bdf, edfio.BdfSignal)
    # A record lasts about a second, holds whole samples, and has eight characters for its duration.
    samples = max(1, round(stream.rate))
    seconds = float(f"{samples / stream.rate:.7g}"[:8])
    data = np.pad(stream.data, ((0, -len(stream.data) % samples), (0, 0)), "edge")
    notes = [edfio.EdfAnnotation(e.onset_s, e.duration_s or None, " ".join(e.label.split())) for e in events]
    if len(data) > len(stream.data):
        notes.append(edfio.EdfAnnotation(stream.duration_s, (len(data) - len(stream.data)) / stream.rate, PADDING))
    signals, buffer = [], io.BytesIO()
    try:
        for label, name, unit, values in zip(
            _labels(stream.channels), stream.channels, stream.units, data.T, strict=True
        ):
            if unit == "V":
                unit, values = ("uV", 1e6 * values) if np.abs(values).max() < 1 else (unit, values)
            signals.append(
                signal(
                    values,
                    samples / seconds,
                    label=label,
                    transducer_type="" if label == name else _ascii(name, 80),
                    physical_dimension=_ascii(unit, 8),
                )
            )
        container(signals, data_record_duration=seconds, annotations=notes).write(buffer)
    except ValueError as error:
        raise InputError(f"These signals do not fit the {kind.upper()} format ({error}). Use CSV or Parquet.") from None
    return buffer.getvalue()


def electrodes_sfp(channels: Sequence[str]) -> str | None:
    """In metres, with x to the right, y to the nose and z up. None if no channel is an EEG electrode."""
    places = {name: electrode_positions()[name] for name in channels if name in electrode_positions()}
    if not places:
        return None
    points = {name: HEAD_RADIUS_M * np.array(place) for name, place in {**_LANDMARKS, **places}.items()}
    return "".join(f"{name}\t{0.0 - left:.6f}\t{front:.6f}\t{up:.6f}\n" for name, (front, left, up) in points.items())
