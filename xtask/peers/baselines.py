"""The two heuristics that practitioners try first."""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from answer import Answer
from dense import Dense, Rows, densify
from problem import Array, Problem

TOLERANCE = 1e-9


class Point(NamedTuple):
    """A selection. Of two, the greater is nearer to feasible, or else as near and better."""

    feasibility: float
    gain: float
    selected: list[int]

    def improves_on(self, other: "Point") -> bool:
        return self[:2] > (other.feasibility, other.gain + 1e-12 * abs(other.gain))


Heuristic = Callable[[Dense, float], Point]


def run(heuristic: Heuristic, sparse: Problem, time_limit: float) -> Answer:
    problem = densify(sparse)
    started = time.perf_counter()
    best = heuristic(problem, started + time_limit)
    seconds = time.perf_counter() - started
    stop = "stalled" if seconds < time_limit else "time_limit"
    if best.feasibility < 0 or not problem.fewest <= len(best.selected) <= problem.most:
        return Answer("unknown", stop, seconds)
    return Answer("feasible", stop, seconds, sorted(best.selected))


def revenue_ordered(problem: Dense, deadline: float) -> Point:
    """The best prefix in order of revenue, passing over variables that would break an upper limit.

    A variable's revenue is its total numerator over its total denominator, which for an assortment is its price.
    """
    with np.errstate(all="ignore"):
        totals = problem.weights @ problem.numerators.coefficients
        revenues = totals / np.abs(np.abs(problem.weights) @ problem.denominators.coefficients)
    # Revenues that differ only by rounding are ties, and those go to the larger total.
    order = np.lexsort((-totals, -revenues.astype(np.float32)))
    prefixes = [_point(problem, [])]
    for variable in order.tolist():
        selected = [*prefixes[-1].selected, variable]
        if len(selected) > problem.most or time.perf_counter() > deadline:
            break
        if np.all(problem.constraints.at(selected) <= problem.upper + TOLERANCE * np.abs(problem.upper)):
            prefixes.append(_point(problem, selected))
    return max(prefixes[problem.fewest :] or prefixes)


def greedy_swap(problem: Dense, deadline: float) -> Point:
    """Adds the best variable while that helps, then makes improving additions, drops and swaps until none is left."""
    current = _point(problem, [])
    while len(current.selected) < problem.most and time.perf_counter() < deadline:
        larger = _best_addition(problem, current.selected)
        if len(current.selected) >= problem.fewest and not larger.improves_on(current):
            break
        current = larger
    while True:
        for neighbour in _neighbours(problem, current.selected):
            if time.perf_counter() > deadline:
                return current
            if neighbour.improves_on(current):
                current = neighbour
                break
        else:
            return current


def _neighbours(problem: Dense, selected: list[int]) -> Iterator[Point]:
    if len(selected) < problem.most:
        yield _best_addition(problem, selected)
    # An added variable goes last, so the one that was tried longest ago comes first.
    for position in range(len(selected)):
        rest = selected[:position] + selected[position + 1 :]
        if len(rest) >= problem.fewest:
            yield _point(problem, rest)
        yield _best_addition(problem, rest)


def _point(problem: Dense, selected: list[int]) -> Point:
    violations, gains = _scores(problem, lambda rows: rows.at(selected)[:, None])
    return Point(-violations[0], gains[0], selected)


def _best_addition(problem: Dense, selected: list[int]) -> Point:
    violations, gains = _scores(problem, lambda rows: rows.at(selected)[:, None] + rows.coefficients)
    violations[selected] = np.inf
    best = int(np.argmax(np.where(violations == violations.min(), gains, -np.inf)))
    return _point(problem, [*selected, best])


def _scores(problem: Dense, values: Callable[[Rows], Array]) -> tuple[Array, Array]:
    """The violations and gains of several selections, given the rows' values with one column per selection."""
    denominators, sums = values(problem.denominators), values(problem.constraints)
    is_admitted = denominators != 0 if problem.allows_negative else denominators > 0
    ratios = np.divide(values(problem.numerators), denominators, out=np.zeros_like(denominators), where=is_admitted)
    violations = np.zeros(denominators.shape[1])
    if not is_admitted.all():
        shortfalls = 1 - denominators / _largest(problem.denominators)
        violations += np.where(is_admitted, 0, shortfalls).sum(axis=0)
    excess = np.maximum(problem.lower[:, None] - sums, sums - problem.upper[:, None]) / _largest(problem.constraints)
    return violations + np.where(excess > TOLERANCE, excess, 0).sum(axis=0), problem.weights @ ratios


def _largest(rows: Rows) -> Array:
    largest: Array = np.abs(rows.coefficients).max(axis=1, keepdims=True, initial=0)
    return np.where(largest > 0, largest, 1)
