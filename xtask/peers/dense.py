"""A problem as dense arrays."""

from dataclasses import dataclass

import numpy as np
from problem import Affine, Array, Problem, RefusalError

MOST_ENTRIES = 50_000_000


@dataclass(frozen=True)
class Rows:
    """Affine functions of the variables, one per row."""

    constants: Array
    coefficients: Array

    def at(self, selected: list[int]) -> Array:
        values: Array = self.constants + self.coefficients[:, selected].sum(axis=1)
        return values


@dataclass(frozen=True)
class Dense:
    """Maximise `weights @ (numerators / denominators)`."""

    weights: Array
    numerators: Rows
    denominators: Rows
    allows_negative: bool
    fewest: int
    most: int
    constraints: Rows
    lower: Array
    upper: Array


def densify(problem: Problem) -> Dense:
    if problem.variables * (2 * len(problem.ratios) + len(problem.rows)) > MOST_ENTRIES:
        raise RefusalError("too large for dense arrays")

    def rows(forms: list[Affine]) -> Rows:
        coefficients = np.array([form.on(np.arange(problem.variables)) for form in forms])
        return Rows(np.array([form.constant for form in forms]), coefficients.reshape(len(forms), problem.variables))

    return Dense(
        weights=np.array([ratio.weight for ratio in problem.ratios]),
        numerators=rows([Affine(ratio.a0, ratio.variables, ratio.a) for ratio in problem.ratios]),
        denominators=rows([Affine(ratio.b0, ratio.variables, ratio.b) for ratio in problem.ratios]),
        allows_negative=problem.allows_negative,
        fewest=problem.fewest,
        most=problem.most,
        constraints=rows([row.form for row in problem.rows]),
        lower=np.array([row.lower for row in problem.rows]),
        upper=np.array([row.upper for row in problem.rows]),
    )
