"""A problem as a nonlinear model for SCIP, with the care that a practised user would take."""

import math
from dataclasses import replace
from typing import Any

import modelling
import numpy as np
from modelling import linear, value_range
from problem import Affine, Array, Problem, Ratio
from pyscipopt import quicksum
from scip import Formulation

# Denominators closer to zero than this share of their largest coefficient are within SCIP's tolerance of it.
NEAR_ZERO = 1e-5

# A weight this many times the constant wins all but a millionth of a customer. SCIP cannot hold much larger ones.
DOMINANT = 1e6


def build(problem: Problem) -> Formulation:
    model, x = modelling.choices(problem, problem.rows, range(problem.variables))
    # Scenarios that differ only in their weights share their ratios' variables.
    known: dict[object, Any] = {}

    def gain(ratio: Ratio) -> Any:
        unit = replace(ratio, weight=math.copysign(1, ratio.weight))
        key = unit.weight, ratio.a0, ratio.b0, *(part.tobytes() for part in (ratio.variables, ratio.a, ratio.b))
        if key not in known:
            known[key] = _gain(model, problem, unit, x)
        return abs(ratio.weight) * known[key]

    for ratios, least in problem.floors:
        model.addCons(quicksum(map(gain, ratios)) >= least)
    worst = [model.addVar(lb=None)] if problem.scenarios else []
    for ratios in problem.scenarios:
        model.addCons(worst[0] <= quicksum(map(gain, ratios)))
    modelling.maximise(model, problem, [*worst, *map(gain, problem.ratios)])
    return Formulation(model)


def _gain(model: Any, problem: Problem, ratio: Ratio, x: dict[int, Any]) -> Any:
    """Adds one ratio's rows, and returns its weighted value as a linear expression."""
    if modelling.is_linear(ratio):
        return modelling.linear_gain(ratio, x)
    # In this unit the denominator is at least 1 in size, so SCIP's absolute tolerances do no harm.
    unit, weight, own = _floor(ratio.b0, ratio.b), ratio.weight, ratio.variables
    a0, a, b0, b = ratio.a0 / unit, ratio.a / unit, ratio.b0 / unit, ratio.b / unit
    lowest, highest = value_range(problem, b0, b)
    is_positive = lowest > 0 or not problem.allows_negative
    multiple = _multiple(a, b)
    if multiple is not None and is_positive and weight * (a0 - multiple * b0) <= 0:
        return weight * (multiple + (a0 - multiple * b0) * _reciprocal(model, problem, Affine(b0, own, b), x))

    # Given N and D as variables, SCIP branches on their ranges, which proves much sooner than multiplying out.
    above = value_range(problem, a0, a)
    below = (max(lowest, 1), max(highest, 1)) if is_positive else (lowest, highest)
    numerator = _variable(model, linear(a0, own, a, x), above)
    denominator = _variable(model, linear(b0, own, b, x), below)
    quotients = [top / bottom for top in above for bottom in (below if is_positive else (-1, 1))]
    least, most = _mediants(np.append(a, a0), np.append(b, b0))
    value = model.addVar(lb=max(min(quotients), least), ub=min(max(quotients), most))
    if is_positive:
        model.addCons(value <= numerator / denominator if weight > 0 else value >= numerator / denominator)
    else:
        model.addCons(value * denominator == numerator)
        model.addCons(denominator**2 >= 1)
    return weight * value


def _reciprocal(model: Any, problem: Problem, denominator: Affine, x: dict[int, Any]) -> Any:
    """The convex form y >= 1/D, for an objective that pushes y down."""
    b0, b = denominator.constant, denominator.coefficients
    if b0 > 0 and np.all(b >= 0):
        b = np.minimum(b, DOMINANT)
    lowest, highest = (max(end, 1) for end in value_range(problem, b0, b))
    y = model.addVar(lb=0, ub=1 / lowest)
    model.addCons(y >= _variable(model, linear(b0, denominator.variables, b, x), (lowest, highest)) ** -1)
    return y


def _variable(model: Any, expression: Any, bounds: tuple[float, float]) -> Any:
    variable = model.addVar(lb=bounds[0], ub=bounds[1])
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
