"""What all of SCIP's models of a problem share."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from problem import Array, Indices, Problem, Ratio, Row
from pyscipopt import Model, quicksum


def choices(problem: Problem, rows: Iterable[Row], variables: Iterable[int]) -> tuple[Any, dict[int, Any]]:
    """A model with these of the problem's variables and rows, and its cardinality range."""
    model = Model()
    x = {index: model.addVar(f"x{index}", vtype="B") for index in variables}
    model.addCons(problem.fewest <= (quicksum(x.values()) <= problem.most))
    for row in rows:
        form = linear(0, row.form.variables, row.form.coefficients, x)
        if math.isfinite(row.lower):
            model.addCons(form >= row.lower)
        if math.isfinite(row.upper):
            model.addCons(form <= row.upper)
    return model, x


def maximise(model: Any, problem: Problem, gains: Iterable[Any]) -> None:
    model.setObjective(problem.sign * quicksum(gains), "maximize" if problem.sign > 0 else "minimize")


def linear(constant: float, variables: Indices, coefficients: Array, x: dict[int, Any]) -> Any:
    terms = zip(variables.tolist(), coefficients.tolist(), strict=True)
    return constant + quicksum(coefficient * x[variable] for variable, coefficient in terms if coefficient)


def is_linear(ratio: Ratio) -> bool:
    return ratio.b0 > 0 and not ratio.b.any()


def linear_gain(ratio: Ratio, x: dict[int, Any]) -> Any:
    return ratio.weight / ratio.b0 * linear(ratio.a0, ratio.variables, ratio.a, x)


def value_range(problem: Problem, constant: float, coefficients: Array) -> tuple[float, float]:
    """The least and the greatest value of a form on some of the variables, under the cardinality range."""
    fewest = problem.fewest - (problem.variables - len(coefficients))

    def least(values: Array) -> float:
        count = min(max(int((values < 0).sum()), fewest), problem.most)
        return float(np.sort(values)[:count].sum())

    return constant + least(coefficients), constant - least(-coefficients)
