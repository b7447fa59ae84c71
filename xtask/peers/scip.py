"""Runs SCIP. Its time leaves out starting Python, reading and building the model."""

import re
import time
from pathlib import Path
from typing import Any

from answer import Answer
from pyscipopt import Model

# How `hyp export` names the problem's own variables.
CHOICE = re.compile(r"x(\d+)(_.*)?")


def read(path: Path) -> Any:
    """The model in an LP or MPS file."""
    model = Model()
    model.hideOutput()
    model.readProblem(str(path))
    return model


def solve(model: Any, time_limit: float, gap: float) -> Answer:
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
    choices = ((CHOICE.fullmatch(variable.name), variable) for variable in model.getVars())
    selected = sorted(int(name[1]) for name, variable in choices if name and best[variable] > 0.5)
    if stop in ("optimal", "gaplimit"):
        return Answer("optimal", "proved", seconds, selected, bound)
    return Answer("feasible", stop, seconds, selected, bound)
