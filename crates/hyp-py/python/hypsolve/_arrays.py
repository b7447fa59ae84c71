"""Turns lists, NumPy arrays, pandas objects and SciPy matrices into the arrays that the native module takes.

Neither pandas nor SciPy is imported: whoever passes their objects has done that.
"""

import sys
from collections.abc import Hashable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._axis import Axis
from ._scalars import wrong_type


class Sparse(Protocol):
    """A SciPy sparse matrix or array of any format."""

    def tocsr(self) -> Any: ...


Floats: TypeAlias = NDArray[np.float64]
Csr: TypeAlias = tuple[NDArray[np.uintp], NDArray[np.uintp], Floats]
MatrixLike: TypeAlias = ArrayLike | Sparse


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.DataFrame)


def floats(place: str, value: Any) -> Floats:
    """An aligned `float64` array in C order, which may be `value` itself."""
    if value is None or hasattr(value, "tocsr"):
        raise wrong_type(place, "a dense array of numbers", value)
    if hasattr(value, "filled") and np.ma.is_masked(value):
        raise ValueError(f"{place}: some entries are masked; fill them first")
    try:
        array = np.asarray(value)
        # NumPy would parse text, drop imaginary parts and count the ticks of dates.
        if array.dtype.kind not in "biufO":
            raise TypeError(f"found dtype {array.dtype}")
        if array.dtype.kind == "O":
            _refuse_unreal_objects(array)
        return np.require(array, np.float64, ["C", "A", "E"])
    except TypeError as error:
        raise TypeError(f"{place}: expected real numbers: {error}") from None
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{place}: {error}") from None


def vector(place: str, value: object, axis: Axis) -> Floats:
    """A new array with one number per entry of `axis`. A single number stands for all."""
    array = floats(place, value)
    if array.ndim == 0:
        return np.full(axis.size, array)
    if array.ndim == 2 and 1 in array.shape:
        labels = _labels(value, 0 if array.shape[1] == 1 and array.shape[0] == axis.size else 1)
    elif array.ndim == 1:
        labels = _labels(value, 0)
    else:
        raise ValueError(f"{place}: expected one number per {axis.kind}, found the shape {array.shape}")
    order = axis.align(place, array.size, labels)
    return array.flatten() if order is None else array.ravel()[order]


def dense(place: str, value: object, rows: Axis, columns: Axis, *, flat_is_column: bool = False) -> Floats:
    """A new two-dimensional array. One dimension stands for a single row, or for a single column."""
    array = floats(place, value)
    if array.ndim == 2:
        labels = _labels(value, 0), _labels(value, 1)
    elif array.ndim == 1 and flat_is_column:
        array, labels = array[:, np.newaxis], (_labels(value, 0), None)
    elif array.ndim == 1:
        array, labels = array[np.newaxis], (None, _labels(value, 0))
    else:
        expected = f"one row per {rows.kind} and one column per {columns.kind}"
        raise ValueError(f"{place}: expected {expected}, found the shape {array.shape}")
    for dimension, (axis, word) in enumerate([(rows, "rows"), (columns, "columns")]):
        order = axis.align(f"{word} of {place}", array.shape[dimension], labels[dimension])
        array = array if order is None else array.take(order, dimension)
    return array.copy()


def matrix(place: str, value: Any, rows: Axis, columns: Axis) -> Floats | Csr:
    """Like `dense`, but a sparse matrix stays sparse."""
    if not hasattr(value, "tocsr"):
        return dense(place, value, rows, columns)
    if value.ndim > 2:
        raise ValueError(f"{place}: expected two dimensions, found the shape {value.shape}")
    value = value.reshape(1, -1) if value.ndim == 1 else value
    rows.align(f"rows of {place}", value.shape[0], None)
    columns.align(f"columns of {place}", value.shape[1], None)
    floats(place, np.empty(0, value.dtype))
    # Repeated entries add up, which must not overflow a narrow dtype or change the caller's matrix.
    csr = value.astype(np.float64).tocsr(copy=True)
    csr.check_format()
    csr.sum_duplicates()
    return csr.indptr.astype(np.uintp), csr.indices.astype(np.uintp), floats(place, csr.data)


def _labels(value: Any, dimension: int) -> list[Hashable] | None:
    if is_pandas(value):
        return list(value.axes[dimension].tolist())
    # Other frames, such as those of Polars, name only their columns. Names that Polars made up are none.
    names = list(getattr(value, "column_names", getattr(value, "columns", ()))) if dimension == 1 else []
    is_named = all(isinstance(name, str) for name in names) and names != [f"column_{at}" for at in range(len(names))]
    return names if is_named else None


def _refuse_unreal_objects(array: NDArray[Any]) -> None:
    for item in array.flat:
        if isinstance(item, str | bytes | complex | np.complexfloating):
            raise TypeError(f"found {item!r:.40}")
