"""Constraints, and all else that restricts a selection."""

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
    """`min <= coefficients @ x <= max`, exactly for whole numbers.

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


@dataclass(frozen=True, eq=False)
class RatioConstraint:
    """`min <= sum(weights * (a0 + A @ x) / (b0 + B @ x)) <= max`, exactly for whole numbers.

    The arrays are as in `Problem`, and the denominators come under the problem's rule.
    """

    numerators: MatrixLike
    denominators: MatrixLike
    _: KW_ONLY
    numerator_constants: ArrayLike = 0.0
    denominator_constants: ArrayLike = 0.0
    weights: ArrayLike = 1.0
    min: float | None = None
    max: float | None = None
    name: str | None = None


Constraints: TypeAlias = Constraint | RatioConstraint | Iterable[Constraint | RatioConstraint]
Limited: TypeAlias = tuple[_native.Problem, float | None, float | None, str | None]


def unrestricted(own: RatioConstraint, variables: Axis, sense: str, rule: str, prefix: str = "") -> _native.Problem:
    """The problem whose objective is this sum."""
    ratios = Axis.of_ratios("ratio")
    above = matrix(f"{prefix}numerators", own.numerators, ratios, variables)
    below = matrix(f"{prefix}denominators", own.denominators, ratios, variables)
    return _native.Problem.from_arrays(
        text("sense", sense),
        variables.size,
        (above, vector(f"{prefix}numerator_constants", own.numerator_constants, ratios)),
        (below, vector(f"{prefix}denominator_constants", own.denominator_constants, ratios)),
        vector(f"{prefix}weights", own.weights, ratios),
        text("denominator_rule", rule),
    )


def cardinality(at_least: int | None, at_most: int | None, exactly: int | None) -> tuple[int | None, int | None]:
    if exactly is None:
        return optional(whole, "at_least", at_least), optional(whole, "at_most", at_most)
    if at_least is not None or at_most is not None:
        raise ValueError("exactly: it cannot be combined with at_least or at_most")
    return (whole("exactly", exactly),) * 2


def constraint_rows(
    variables: Axis, constraints: Constraints, keep: Iterable[Hashable], drop: Iterable[Hashable]
) -> tuple[list[Rows], list[Limited]]:
    is_single = isinstance(constraints, Constraint | RatioConstraint)
    given = [constraints] if is_single else listed("constraints", constraints, "a list")
    placed = [(f"constraints[{index}]", own) for index, own in enumerate(given)]
    rows = [_rows(place, own, variables) for place, own in placed if not isinstance(own, RatioConstraint)]
    limited = [_limited(place, own, variables) for place, own in placed if isinstance(own, RatioConstraint)]
    for place, keys, value in [("keep", keep, 1.0), ("drop", drop, 0.0)]:
        for key in listed(place, keys, f"a list of {variables.kind}s"):
            if isinstance(key, bool | np.bool_):
                raise wrong_type(place, "names or positions", key)
            rows.append((_sparse_row(place, {key: 1.0}, variables), [(value, value, f"{place} {key}")]))
    return rows, limited


def _limited(place: str, own: RatioConstraint, variables: Axis) -> Limited:
    if own.min is None and own.max is None:
        raise ValueError(f"{place}: it has neither min nor max")
    ends = optional(real, f"{place}.min", own.min), optional(real, f"{place}.max", own.max)
    total = unrestricted(own, variables, "max", "nonzero", f"{place}.")
    return total, *ends, optional(text, f"{place}.name", own.name)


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
