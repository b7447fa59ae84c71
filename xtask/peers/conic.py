"""Positive ratios in the conic form with McCormick's rows, of Şen, Atamtürk and Kaminsky (2018).

With y = 1/D and z = x y, it has z D >= x² and y D >= 1, whose tangents are added as they are needed.
"""

from collections.abc import Iterator
from typing import Any

import lazy
import modelling
import numpy as np
from problem import Array, Problem, RefusalError
from pyscipopt import quicksum
from scip import Formulation

# Bounds the time and memory of building the model in Python; a larger problem is refused.
MOST_PRODUCTS = 200_000


def build(problem: Problem) -> Formulation:
    if not all(ratio.b0 > 0 and np.all(ratio.b >= 0) for ratio in problem.ratios):
        raise RefusalError("a denominator is not positive term by term")
    if sum(len(ratio.variables) for ratio in problem.ratios) > MOST_PRODUCTS:
        raise RefusalError("too many products")
    model, x = modelling.choices(problem, problem.rows, range(problem.variables))
    one, gains = model.addVar(lb=1, ub=1), []
    columns: list[Any] = []
    for ratio in problem.ratios:
        a, b = ratio.a / ratio.b0, ratio.b / ratio.b0
        lowest, highest = modelling.value_range(problem, 1, b)
        y, denominator = model.addVar(lb=1 / highest, ub=1 / lowest), model.addVar(lb=lowest, ub=highest)
        model.addCons(denominator == modelling.linear(1, ratio.variables, b, x))
        z = {variable: model.addVar(ub=1) for variable in ratio.variables.tolist()}
        for (variable, product), weight in zip(z.items(), b.tolist(), strict=True):
            model.addCons(product <= x[variable] / max(1 + weight, lowest))
            model.addCons(product >= x[variable] / highest)
            model.addCons(product <= y - (1 - x[variable]) / highest)
            model.addCons(product >= y - (1 - x[variable]) / lowest)
            columns += [product, x[variable], denominator]
        columns += [y, one, denominator]
        model.addCons(y + modelling.linear(0, ratio.variables, b, z) == 1)
        model.addCons(quicksum(z.values()) <= problem.most * y)
        gains.append(ratio.weight * (ratio.a0 / ratio.b0 * y + modelling.linear(0, ratio.variables, a, z)))
    modelling.maximise(model, problem, gains)
    lazy.attach(model, columns, _separate)
    return Formulation(model)


def _separate(point: Array, tolerance: float) -> Iterator[lazy.Cut]:
    product, choice, denominator = point.reshape(-1, 3).T
    t = choice / np.maximum(denominator, 1)
    for index in np.flatnonzero(2 * t * choice - t**2 * denominator - product > tolerance).tolist():
        yield lazy.Cut(3 * index + np.arange(3), np.array([-1, 2 * t[index], -(t[index] ** 2)]), 0)
