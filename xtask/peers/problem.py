"""A hyp/1 file as sparse rows."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


class RefusalError(Exception):
    """The peer cannot take this problem."""


@dataclass(frozen=True)
class Affine:
    constant: float
    variables: Indices
    coefficients: Array

    def on(self, variables: Indices) -> Array:
        """The coefficients of a sorted superset of its variables."""
        coefficients = np.zeros(len(variables))
        coefficients[np.searchsorted(variables, self.variables)] = self.coefficients
        return coefficients


@dataclass(frozen=True)
class Ratio:
    """`weight * (a0 + a @ x) / (b0 + b @ x)`, where `x` are its own variables."""

    weight: float
    variables: Indices
    a0: float
    a: Array
    b0: float
    b: Array


@dataclass(frozen=True)
class Row:
    form: Affine
    lower: float
    upper: float

    @property
    def is_count(self) -> bool:
        """Whether it only limits how many of its variables are selected, from above."""
        return bool(np.all(self.form.coefficients == 1)) and self.lower <= 0 and self.upper % 1 == 0


@dataclass(frozen=True)
class Problem:
    """Maximise the sum of the ratios, or the least scenario; a minimisation has its weights negated."""

    variables: int
    sign: float
    ratios: list[Ratio]
    allows_negative: bool
    fewest: int
    most: int
    rows: list[Row]
    scenarios: list[list[Ratio]]
    # Each a sum and the least that it may be. An upper limit is negated.
    floors: list[tuple[list[Ratio], float]]

    def plain(self) -> "Problem":
        if self.scenarios or self.floors:
            raise RefusalError("it takes no worst case and no limit on ratios")
        return self


def read(path: Path) -> Problem:
    return parse(json.loads(path.read_bytes()))


def parse(document: dict[str, Any]) -> Problem:
    variables = document["variables"] if isinstance(document["variables"], int) else len(document["variables"])
    sign, cardinality = 1.0 if document["sense"] == "max" else -1.0, document.get("cardinality", {})
    constraints = document.get("constraints", [])
    return Problem(
        variables=variables,
        sign=sign,
        ratios=[_ratio(ratio, sign) for ratio in document.get("ratios", [])],
        allows_negative=document.get("denominators") == "nonzero",
        fewest=cardinality.get("min", 0),
        most=min(cardinality.get("max", variables), variables),
        rows=[Row(_affine(row), row.get("min", -math.inf), row.get("max", math.inf)) for row in constraints],
        scenarios=[[_ratio(ratio, sign) for ratio in own["ratios"]] for own in document.get("scenarios", [])],
        floors=[
            ([_ratio(ratio, side) for ratio in own["ratios"]], side * own[key])
            for own in document.get("ratio_constraints", [])
            for key, side in (("min", 1.0), ("max", -1.0))
            if key in own
        ],
    )


def _ratio(ratio: dict[str, Any], sign: float) -> Ratio:
    above, below = _affine(ratio["numerator"]), _affine(ratio["denominator"])
    own = np.union1d(above.variables, below.variables)
    return Ratio(sign * ratio.get("weight", 1), own, above.constant, above.on(own), below.constant, below.on(own))


def _affine(function: dict[str, Any]) -> Affine:
    given = function.get("coefficients", [])
    pairs = sorted(given) if given and isinstance(given[0], list) else enumerate(given)
    terms = np.array([pair for pair in pairs if pair[1]], dtype=float).reshape(-1, 2)
    return Affine(float(function.get("constant", 0)), terms[:, 0].astype(np.intp), terms[:, 1])
