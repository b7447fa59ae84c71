"""Service design by perspective cuts, after Günlük and Linderoth (2010).

A queue's length is load / (rate - load), where at most one of some variables raises the rate. With u the share of
a rate in use and y its choice, the length z is at least (u - t² y) / (1 - t)² for every t in [0, 1).
"""

from collections.abc import Iterator
from typing import Any

import lazy
import modelling
import numpy as np
from problem import Array, Problem, Ratio, RefusalError
from pyscipopt import quicksum
from scip import Formulation

# Steeper tangents are beyond SCIP's tolerances.
BUSIEST = 0.999


def build(problem: Problem) -> Formulation:
    groups = [set(row.form.variables.tolist()) for row in problem.rows if row.is_count and row.upper == 1]
    queues = [ratio for ratio in problem.ratios if not modelling.is_linear(ratio)]
    if problem.allows_negative or not queues or not all(_is_queue(ratio, groups) for ratio in queues):
        raise RefusalError("not a design of queues")
    model, x = modelling.choices(problem, problem.rows, range(problem.variables))
    gains = [modelling.linear_gain(ratio, x) for ratio in problem.ratios if modelling.is_linear(ratio)]
    columns: list[Any] = []
    for queue in queues:
        speeds = [x[variable] for variable in queue.variables[queue.a == 0].tolist()]
        speeds.append(model.addVar(ub=1))
        model.addCons(quicksum(speeds) == 1)
        loads = []
        for rate, speed in zip([*(queue.b0 + queue.b[queue.a == 0]).tolist(), queue.b0], speeds, strict=True):
            use, length = model.addVar(ub=1), model.addVar()
            model.addCons(use <= BUSIEST * speed)
            loads.append(rate * use)
            gains.append(queue.weight * length)
            columns += [use, speed, length]
        model.addCons(quicksum(loads) == modelling.linear(0, queue.variables, queue.a, x))
    modelling.maximise(model, problem, gains)
    lazy.attach(model, columns, _separate)
    return Formulation(model)


def _is_queue(ratio: Ratio, groups: list[set[int]]) -> bool:
    is_load, speeds = ratio.a != 0, set(ratio.variables[ratio.a == 0].tolist())
    has_shape = np.all(ratio.a >= 0) and np.all(ratio.b[is_load] == -ratio.a[is_load])
    has_rates = ratio.b0 > 0 and np.all(ratio.b0 + ratio.b[~is_load] > 0) and any(speeds <= group for group in groups)
    return bool(ratio.weight < 0 and not ratio.a0 and has_shape and has_rates)


def _separate(point: Array, tolerance: float) -> Iterator[lazy.Cut]:
    use, speed, length = point.reshape(-1, 3).T
    t = np.clip(use / np.maximum(speed, 1e-9), 0, BUSIEST)
    for index in np.flatnonzero(use - t**2 * speed - (1 - t) ** 2 * length > tolerance).tolist():
        yield lazy.Cut(3 * index + np.arange(3), np.array([1, -(t[index] ** 2), -((1 - t[index]) ** 2)]), 0)
