"""Small linear algebra for kernels. Vectors are tuples, so nothing is allocated."""

from typing import TypeAlias

import numpy as np

from ..arrays import Array
from ..jit import kernel

Vector: TypeAlias = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)


@kernel
def clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@kernel
def row(rows: Array, index: int) -> Vector:
    return rows[index, 0], rows[index, 1], rows[index, 2]


@kernel
def put(rows: Array, index: int, value: Vector) -> None:
    rows[index, 0], rows[index, 1], rows[index, 2] = value


@kernel
def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@kernel
def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@kernel
def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def column(matrices: Array, index: int, k: int) -> Vector:
    return matrices[index, 0, k], matrices[index, 1, k], matrices[index, 2, k]


@kernel
def put_column(matrices: Array, index: int, k: int, value: Vector) -> None:
    matrices[index, 0, k], matrices[index, 1, k], matrices[index, 2, k] = value


@kernel
def times(matrices: Array, index: int, v: Vector) -> Vector:
    """matrices[index] @ v"""
    m, i = matrices, index
    return (
        m[i, 0, 0] * v[0] + m[i, 0, 1] * v[1] + m[i, 0, 2] * v[2],
        m[i, 1, 0] * v[0] + m[i, 1, 1] * v[1] + m[i, 1, 2] * v[2],
        m[i, 2, 0] * v[0] + m[i, 2, 1] * v[1] + m[i, 2, 2] * v[2],
    )


@kernel
def transposed_times(matrices: Array, index: int, v: Vector) -> Vector:
    """matrices[index].T @ v"""
    m, i = matrices, index
    return dot(column(m, i, 0), v), dot(column(m, i, 1), v), dot(column(m, i, 2), v)


@kernel
def solve_in_place(matrix: Array, vector: Array, size: int) -> None:
    """Cholesky solve of the leading block, read from its lower triangle. Overwrites both arguments."""
    for i in range(size):
        for j in range(i + 1):
            rest = matrix[i, j]
            for k in range(j):
                rest -= matrix[i, k] * matrix[j, k]
            matrix[i, j] = 1.0 / np.sqrt(rest) if i == j else rest * matrix[j, j]
    for i in range(size):
        for k in range(i):
            vector[i] -= matrix[i, k] * vector[k]
        vector[i] *= matrix[i, i]
    for i in range(size - 1, -1, -1):
        for k in range(i + 1, size):
            vector[i] -= matrix[k, i] * vector[k]
        vector[i] *= matrix[i, i]
