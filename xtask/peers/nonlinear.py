"""A problem as a nonlinear model for SCIP, with the care that a practised user would take."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from problem import Array, Problem
from pyscipopt import Model, quicksum

# Denominators closer to zero than this share of their largest coefficient are within SCIP's tolerance of it.
NEAR_ZERO = 1e-5

# A weight this many times the constant wins all but a millionth of a customer. SCIP cannot hold much larger ones.
DOMINANT = 1e6


def build(problem: Problem) -> Any:
    model = Model()
    x = [model.addVar(f"x{index}", vtype="B") for index in range(problem.variables)]
    model.addCons(problem.fewest <= (quicksum(x) <= problem.most))
    for row, lower, upper in zip(problem.constraints.coefficients, problem.lower, problem.upper, strict=True):
        if math.isfinite(lower):
            model.addCons(_linear(0, row, x) >= lower)
        if math.isfinite(upper):
            model.addCons(_linear(0, row, x) <= upper)
    gain = quicksum(weight * _ratio(model, problem, index, x) for index, weight in enumerate(problem.weights.tolist()))
    model.setObjective(problem.sign * gain, "maximize" if problem.sign > 0 else "minimize")
    return model


def _ratio(model: Any, problem: Problem, index: int, x: list[Any]) -> Any:
    """Adds one ratio's rows, and returns its value as a linear expression."""
    a0, a = float(problem.numerators.constants[index]), problem.numerators.coefficients[index]
    b0, b = float(problem.denominators.constants[index]), problem.denominators.coefficients[index]
    # In this unit the denominator is at least 1 in size, so SCIP's absolute tolerances do no harm.
    unit, weight = _floor(b0, b), problem.weights[index]
    a0, a, b0, b = a0 / unit, a / unit, b0 / unit, b / unit
    lowest, highest = _range(problem, b0, b)
    is_positive = lowest > 0 or not problem.allows_negative
    multiple = _multiple(a, b)
    if multiple is not None and is_positive and weight * (a0 - multiple * b0) <= 0:
        return multiple + (a0 - multiple * b0) * _reciprocal(model, problem, b0, b, x)

    # Given N and D as variables, SCIP branches on their ranges, which proves much sooner than multiplying out.
    above, below = _range(problem, a0, a), (max(lowest, 1), max(highest, 1)) if is_positive else (lowest, highest)
    numerator = _variable(model, f"n{index}", _linear(a0, a, x), above)
    denominator = _variable(model, f"d{index}", _linear(b0, b, x), below)
    quotients = [top / bottom for top in above for bottom in (below if is_positive else (-1, 1))]
    least, most = _mediants(np.append(a, a0), np.append(b, b0))
    value = model.addVar(f"r{index}", lb=max(min(quotients), least), ub=min(max(quotients), most))
    if is_positive:
        model.addCons(value <= numerator / denominator if weight > 0 else value >= numerator / denominator)
    else:
        model.addCons(value * denominator == numerator)
        model.addCons(denominator**2 >= 1)
    return value


def _reciprocal(model: Any, problem: Problem, b0: float, b: Array, x: list[Any]) -> Any:
    """The convex form y >= 1/D, for an objective that pushes y down."""
    if b0 > 0 and np.all(b >= 0):
        b = np.minimum(b, DOMINANT)
    lowest, highest = (max(end, 1) for end in _range(problem, b0, b))
    y = model.addVar(f"y{model.getNVars()}", lb=0, ub=1 / lowest)
    model.addCons(y >= _variable(model, f"d{model.getNVars()}", _linear(b0, b, x), (lowest, highest)) ** -1)
    return y


def _variable(model: Any, name: str, expression: Any, bounds: tuple[float, float]) -> Any:
    variable = model.addVar(name, lb=bounds[0], ub=bounds[1])
    model.addCons(variable == expression)
    return variable


def _mediants(a: Array, b: Array) -> tuple[float, float]:
    """If no b is negative, a sum of some a over the sum of their b lies between the least and the greatest a/b."""
    if np.any(b < 0) or np.any(a[b == 0]) or not b.any():
        return -math.inf, math.inf
    quotients = a[b > 0] / b[b > 0]
    return float(quotients.min()), float(quotients.max())


def _multiple(a: Array, b: Array) -> float | None:
    """The number k with a = k b, if there is one and b is not zero."""
    if not b.any():
        return None
    largest = np.argmax(np.abs(b))
    multiple = float(a[largest] / b[largest])
    return multiple if np.allclose(a, multiple * b, rtol=1e-15, atol=0) else None


def _floor(b0: float, b: Array) -> float:
    """How close to zero the denominator may come."""
    numbers = np.append(b, b0)
    if np.all(numbers >= 0) and numbers.any():
        return b0 or float(numbers[numbers > 0].min())
    return 1.0 if np.all(numbers % 1 == 0) else NEAR_ZERO * float(np.abs(numbers).max())


def _range(problem: Problem, constant: float, coefficients: Array) -> tuple[float, float]:
    """The least and the greatest value under the cardinality range."""

    def least(values: Array) -> float:
        count = min(max(int((values < 0).sum()), problem.fewest), problem.most)
        return float(np.sort(values)[:count].sum())

    return constant + least(coefficients), constant - least(-coefficients)


def _linear(constant: float, coefficients: Array, x: Iterable[Any]) -> Any:
    return constant + quicksum(c * variable for c, variable in zip(coefficients.tolist(), x, strict=True) if c)
