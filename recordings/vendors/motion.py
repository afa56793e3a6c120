"""Exports from motion capture (Vicon) and from musculoskeletal models (OpenSim)."""

import re
from dataclasses import replace

import numpy as np

from ...core.errors import InputError
from ..blocks import Block, Column
from ..clock import KEYFRAME_STEP_S, MOST_KEYFRAME_SAMPLES, fit_clock
from ..muscles import match_muscle
from ..text.cells import to_number
from ..text.lines import head
from .sheet import Sheet, check_length, find_line

_SECTION = re.compile(r'^"?(Devices|Trajectories|Joints|Model Outputs|Segments|Events)[",;\t| ]*$', re.M | re.I)
_OPENSIM_UNITS = {
    r".*(_moment|_torque(_?[xyz])?)": "N m",
    r".*_force(_v?[xyz])?": "N",
    r".*(_t[xyz]|_trans[xyz]|_p[xyz])(/value)?": "m",
    r".*(/speed|_u|activation|excitation|fiber_length)": "",
}
_ANGLE = r".*(/value|shoulder|elbow|flex|pro_sup|elv|arm_|wrist|deviation|rot|angle).*"


def read_vicon(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    """Each section has a title, a rate, and rows of devices, components and units."""
    starts = [found.start() for found in _SECTION.finditer(text)] or [0]
    blocks = []
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        top = [line for line in head(text, start, 8) if line.start < end]
        if "events" in top[0].text.lower() or (len(starts) > 1 and len(top) < 7):
            continue
        header = find_line(top, r"Frame\W+Sub Frame", "the row that begins with Frame and Sub Frame")
        sheet = Sheet(text, top, header + 1, end)
        components = sheet.labels(top[header])
        if len(components) < 3:
            raise InputError("The header names no channels after Frame and Sub Frame.")
        devices = sheet.cells(top[header - 1], len(components)) if header else [""] * len(components)
        has_units = top[header + 1].number != sheet.first.number
        units = sheet.cells(top[header + 1], len(components)) if has_units else [""] * len(components)
        stated = next((found for line in top[:header] if (found := to_number(line.text.strip('",;\t| ')))), None)
        table = sheet.table(components, notes, ragged=True)
        frame, part = (column.values for column in table.columns[:2])
        signals, device = [], ""
        for column, named, unit in zip(table.columns[2:], devices[2:], units[2:], strict=False):
            device, name = named or device, components[column.position - 1]
            if components.count(name) > 1 or len(name) < 2 or name.isdecimal():
                name = f"{device} {name}".strip()
            elif match_muscle(sensor := device.rpartition(" - ")[2]):
                name = f"{sensor} {name}"
            signals.append(replace(column, name=name, unit=unit))
        blocks.append(Block(signals, stated, counter=frame * (part.max() + 1) + part, lines=table.lines))
    return blocks


def read_opensim(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    end = find_line(top, r"^\W*endheader", "its end, endheader")
    preamble = "\n".join(line.text for line in top[:end]).lower()
    header = end + find_line(top[end:], r"^\W*time\b", "the row of column names, which begins with time")
    sheet = Sheet(text, top, header + 1)
    table = sheet.table(sheet.labels(top[header]), notes)
    declared = re.search(r"(?:nrows *=|datarows) *(\d+)", preamble)
    check_length(float(declared[1]) if declared else None, len(table.lines), notes)
    in_degrees = re.search(r"indegrees *= *yes|angles are in degrees\.", preamble) and "indegrees=no" not in preamble
    angle = "deg" if in_degrees else "rad" if re.search(r"indegrees *= *no|in radians\.", preamble) else ""
    time, *others = table.columns
    signals = [replace(column, unit=column.unit or _opensim_unit(column.name, angle)) for column in others]
    steps = np.diff(time.values)
    duration = time.values[-1] - time.values[0]
    if steps.min() > 0 and duration < KEYFRAME_STEP_S * MOST_KEYFRAME_SAMPLES and not fit_clock(time.values):
        notes.append(f"The rows have an integrator's uneven steps. They were resampled at {1 / KEYFRAME_STEP_S:g} Hz.")
        grid = time.values[0] + np.arange(0, duration + 1e-9, KEYFRAME_STEP_S)
        even = [Column(column.name, column.unit, np.interp(grid, time.values, column.values)) for column in signals]
        return [Block(even, 1 / KEYFRAME_STEP_S)]
    return [Block(signals, times=[replace(time, unit="s")], lines=table.lines)]


def _opensim_unit(name: str, angle: str) -> str:
    """The file says only whether angles are in degrees. Which columns are angles shows in their names."""
    for pattern, unit in _OPENSIM_UNITS.items():
        if re.fullmatch(pattern, name, re.I):
            return unit
    return angle if not match_muscle(name) and (angle == "deg" or re.fullmatch(_ANGLE, name, re.I)) else ""
