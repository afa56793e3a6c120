"""Formats that hold named arrays: HDF5 (with OpenSignals' layout), MATLAB and Parquet."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from ..blocks import Block, Column, check_size
from ..extras import library
from ..text.columns import to_blocks
from ..units import split_unit
from ..vendors.boards import note_sensors
from .variables import find_blocks


def read_matlab(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    return find_blocks(library("pymatreader").read_mat(path), notes)


def read_parquet(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    from pyarrow.parquet import ParquetFile

    file = ParquetFile(path)
    check_size(file.metadata.num_rows * file.metadata.num_columns)
    table = file.read()
    arrays = {name: table[name].to_numpy() for name in table.column_names}
    columns = [Column(*split_unit(name), array) for name, array in arrays.items() if array.dtype.kind in "iuf"]
    return to_blocks(columns, None, notes)


def read_hdf5(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    h5py = library("h5py")
    with h5py.File(path, "r") as file:
        # Visiting follows no link into another file.
        nodes: dict[str, Any] = {}
        file.visititems(nodes.__setitem__)
        datasets = {
            name: node
            for name, node in nodes.items()
            if isinstance(node, h5py.Dataset) and node.shape is not None and not (node.external or node.is_virtual)
        }
        check_size(sum(math.prod(node.shape) for node in datasets.values()))
        devices = [name for name, node in nodes.items() if "sampling rate" in node.attrs and f"{name}/raw" in nodes]
        if devices:
            return [_opensignals(name, nodes[name], datasets, notes) for name in devices]
        tree = dict(file.attrs)
        scopes = {"": tree}
        for name, node in nodes.items():
            parent, _, own = name.rpartition("/")
            if name in datasets:
                scopes[parent][own] = {**node.attrs, own: node[()]} if node.attrs else node[()]
            elif isinstance(node, h5py.Group):
                scopes[parent][own] = scopes[name] = dict(node.attrs)
        return find_blocks(tree, notes)


def _opensignals(name: str, device: Any, datasets: dict[str, Any], notes: list[str]) -> Block:
    def text(node: Any, key: str) -> str:
        value = node.attrs.get(key, "")
        return value.decode(errors="replace") if isinstance(value, bytes) else str(value)

    paths = sorted((path for path in datasets if path.startswith(f"{name}/raw/channel_")), key=lambda p: (len(p), p))
    channels = [datasets[path] for path in paths]
    columns = [Column(text(node, "label"), "counts", node[()].ravel()) for node in channels]
    note_sensors(columns, [text(node, "sensor") for node in channels], notes)
    counter = datasets.get(f"{name}/raw/nSeq")
    counts = None if counter is None else np.asarray(counter[()].ravel(), np.float64)
    return Block(columns, float(device.attrs["sampling rate"]), counter=counts, source=name)
