"""Linear constraints, and all else that restricts a selection."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Csr, Floats, MatrixLike, matrix, vector
from ._axis import Axis
from ._scalars import listed, optional, real, text, whole, wrong_type

Rows: TypeAlias = tuple[Floats | Csr, list[tuple[float, float, str | None]]]


@dataclass(frozen=True, eq=False)
class Constraint:
    """`min <= coefficients @ x <= max`, within 1e-9 relative to its size.

    Attributes:
        coefficients: One number per variable, a mapping from some variables to theirs, or a dense or sparse matrix
            with one row per constraint.
        min: The lower limit, or one per row. None or minus infinity is no limit.
        max: The upper limit, likewise.
        name: What messages call it.
    """

    coefficients: MatrixLike | Mapping[Any, float]
    _: KW_ONLY
    min: ArrayLike | None = None
    max: ArrayLike | None = None
    name: str | None = None


def cardinality(at_least: int | None, at_most: int | None, exactly: int | None) -> tuple[int | None, int | None]:
    if exactly is None:
        return optional(whole, "at_least", at_least), optional(whole, "at_most", at_most)
    if at_least is not None or at_most is not None:
        raise ValueError("exactly: it cannot be combined with at_least or at_most")
    return (whole("exactly", exactly),) * 2


def constraint_rows(
    variables: Axis, constraints: Constraint | Iterable[Constraint], keep: Iterable[Hashable], drop: Iterable[Hashable]
) -> list[Rows]:
    given = [constraints] if isinstance(constraints, Constraint) else listed("constraints", constraints, "a list")
    rows = [_rows(f"constraints[{index}]", constraint, variables) for index, constraint in enumerate(given)]
    for place, keys, value in [("keep", keep, 1.0), ("drop", drop, 0.0)]:
        for key in listed(place, keys, f"a list of {variables.kind}s"):
            if isinstance(key, bool | np.bool_):
                raise wrong_type(place, "names or positions", key)
            rows.append((_sparse_row(place, {key: 1.0}, variables), [(value, value, f"{place} {key}")]))
    return rows


def _rows(place: str, constraint: object, variables: Axis) -> Rows:
    if not isinstance(constraint, Constraint):
        raise wrong_type(place, "a hypsolve.Constraint", constraint)
    if constraint.min is None and constraint.max is None:
        raise ValueError(f"{place}: it has neither min nor max")
    rows = Axis("constraint", _native.MAX_CONSTRAINTS)
    coefficients: Floats | Csr
    # SciPy's DOK matrices are mappings too.
    if isinstance(constraint.coefficients, Mapping) and not hasattr(constraint.coefficients, "tocsr"):
        rows.align(place, 1, None)
        coefficients = _sparse_row(place, constraint.coefficients, variables)
    else:
        coefficients = matrix(place, constraint.coefficients, rows, variables)
    lower = vector(f"{place}.min", -np.inf if constraint.min is None else constraint.min, rows)
    upper = vector(f"{place}.max", np.inf if constraint.max is None else constraint.max, rows)
    name = optional(text, f"{place}.name", constraint.name)
    names = [name if name is None or rows.size == 1 else f"{name} {row}" for row in range(rows.size)]
    return coefficients, list(zip(lower.tolist(), upper.tolist(), names, strict=True))


def _sparse_row(place: str, terms: Mapping[Hashable, object], variables: Axis) -> Csr:
    columns = [variables.position(place, key) for key in terms]
    values = [real(f"{place}[{key!r}]", value) for key, value in terms.items()]
    return np.array([0, len(columns)], np.uintp), np.array(columns, np.uintp), np.array(values, np.float64)
