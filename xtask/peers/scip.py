"""Runs SCIP. Its time leaves out starting Python, reading and building the model."""

import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from answer import Answer
from pyscipopt import Model

# How `hyp export` names the problem's own variables.
CHOICE = re.compile(r"x(\d+)(_.*)?")


class Formulation(NamedTuple):
    model: Any
    # Adds to a selection the variables that the model leaves out.
    complete: Callable[[list[int]], list[int]] = list


def read(path: Path) -> Formulation:
    """The model in an LP or MPS file."""
    model = Model()
    model.hideOutput()
    model.readProblem(str(path))
    return Formulation(model)


def solve(formulation: Formulation, time_limit: float, gap: float) -> Answer:
    model = formulation.model
    model.hideOutput()
    model.setParams({"limits/time": time_limit, "limits/gap": gap})
    started = time.perf_counter()
    # On two threads, `solveConcurrent` is slower than this on one.
    model.optimize()
    seconds, stop = time.perf_counter() - started, model.getStatus()
    if stop == "infeasible":
        return Answer("infeasible", "proved", seconds)
    bound = None if model.isInfinity(abs(model.getDualbound())) else model.getDualbound()
    if model.getNSols() == 0:
        return Answer("unknown", stop, seconds, bound=bound)
    best = model.getBestSol()
    choices = ((CHOICE.fullmatch(column.name), column) for column in model.getVars() if column.vtype() != "CONTINUOUS")
    selected = formulation.complete(sorted(int(name[1]) for name, column in choices if name and best[column] > 0.5))
    if stop in ("optimal", "gaplimit"):
        return Answer("optimal", "proved", seconds, selected, bound)
    return Answer("feasible", stop, seconds, selected, bound)
