"""A hyp/1 file as dense arrays."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MOST_ENTRIES = 50_000_000


class RefusalError(Exception):
    """The peer cannot take this problem."""


@dataclass(frozen=True)
class Rows:
    """Affine functions of the variables, one per row."""

    constants: Array
    coefficients: Array

    def at(self, selected: list[int]) -> Array:
        values: Array = self.constants + self.coefficients[:, selected].sum(axis=1)
        return values


@dataclass(frozen=True)
class Problem:
    """Maximise `weights @ (numerators / denominators)`; a minimisation has its weights negated."""

    variables: int
    sign: float
    weights: Array
    numerators: Rows
    denominators: Rows
    allows_negative: bool
    fewest: int
    most: int
    constraints: Rows
    lower: Array
    upper: Array


def read(path: Path) -> Problem:
    return parse(json.loads(path.read_bytes()))


def parse(document: dict[str, Any]) -> Problem:
    ratios, constraints = document["ratios"], document.get("constraints", [])
    variables = document["variables"] if isinstance(document["variables"], int) else len(document["variables"])
    if variables * (2 * len(ratios) + len(constraints)) > MOST_ENTRIES:
        raise RefusalError("too large for dense arrays")
    sign, cardinality = 1.0 if document["sense"] == "max" else -1.0, document.get("cardinality", {})
    return Problem(
        variables=variables,
        sign=sign,
        weights=sign * np.array([ratio.get("weight", 1) for ratio in ratios], dtype=float),
        numerators=_rows([ratio["numerator"] for ratio in ratios], variables),
        denominators=_rows([ratio["denominator"] for ratio in ratios], variables),
        allows_negative=document.get("denominators") == "nonzero",
        fewest=cardinality.get("min", 0),
        most=min(cardinality.get("max", variables), variables),
        constraints=_rows(constraints, variables),
        lower=np.array([row.get("min", -math.inf) for row in constraints], dtype=float),
        upper=np.array([row.get("max", math.inf) for row in constraints], dtype=float),
    )


def _rows(functions: list[dict[str, Any]], variables: int) -> Rows:
    coefficients = np.zeros((len(functions), variables))
    for row, function in zip(coefficients, functions, strict=True):
        given = function.get("coefficients", [])
        if given and isinstance(given[0], list):
            row[[index for index, _ in given]] = [value for _, value in given]
        elif given:
            row[:] = given
    return Rows(np.array([function.get("constant", 0) for function in functions], dtype=float), coefficients)
