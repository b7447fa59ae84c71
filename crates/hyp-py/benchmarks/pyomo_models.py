"""Solves invented Pyomo models with hyp and with SCIP, from the same .nl files. It needs pyomo and pyscipopt."""

import argparse
import itertools
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
import pyscipopt


def with_choices(count: int) -> Any:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(count), domain=pyo.Binary)
    return model


def assortment(draw: random.Random, style: str) -> Any:
    """Ten of 100 products for 20 segments."""
    model, prices = with_choices(100), [draw.uniform(1, 3) for _ in range(100)]
    model.shelf = pyo.Constraint(expr=sum(model.x.values()) <= 10)
    model.t, model.defines, terms = pyo.Var(range(20), bounds=(0, 3)), pyo.ConstraintList(), []
    for segment in range(20):
        weights = [draw.random() ** 3 for _ in prices]
        below = 5 + sum(weight * model.x[i] for i, weight in enumerate(weights))
        above = sum(prices[i] * weight * model.x[i] for i, weight in enumerate(weights))
        if style == "equations":
            model.defines.add(model.t[segment] * below == above)
            terms.append(model.t[segment])
        elif style == "terms":
            terms += [model.x[i] * (prices[i] * weight / below) for i, weight in enumerate(weights)]
        else:
            terms.append(above / below)
    model.goal = pyo.Objective(expr=sum(terms) / 20, sense=pyo.maximize)
    return model


def capture(draw: random.Random) -> Any:
    """Eight of 50 sites for 300 customers."""
    model, terms = with_choices(50), []
    sites = [complex(draw.random(), draw.random()) for _ in range(50)]
    model.sites = pyo.Constraint(expr=sum(model.x.values()) == 8)
    for _ in range(300):
        home = complex(draw.random(), draw.random())
        pull = sum(model.x[i] / (1 + 100 * abs(home - site) ** 2) for i, site in enumerate(sites))
        terms.append(draw.uniform(1, 10) * pull / (1 + pull))
    model.goal = pyo.Objective(expr=sum(terms), sense=pyo.maximize)
    return model


def dispersion(draw: random.Random, count: int) -> Any:
    model = with_choices(count)
    pairs = sum(draw.uniform(-10, 10) * one * other for one, other in itertools.combinations(model.x.values(), 2))
    model.some = pyo.Constraint(expr=sum(model.x.values()) >= 2)
    model.goal = pyo.Objective(expr=pairs / sum(model.x.values()), sense=pyo.maximize)
    return model


def quartic(draw: random.Random) -> Any:
    """A ratio of two polynomials in 20 variables, of 500 terms each."""
    model = with_choices(20)
    above, below = (
        sum(draw.uniform(least, 1) * pyo.prod(draw.sample(list(model.x.values()), 1 + k % 4)) for k in range(500))
        for least in (-1, 0)
    )
    model.goal = pyo.Objective(expr=above / (10 + below), sense=pyo.maximize)
    return model


def portions(draw: random.Random) -> Any:
    """From 0 to 7 portions of each of 15 dishes, under a budget."""
    model = pyo.ConcreteModel()
    model.n = pyo.Var(range(15), domain=pyo.Integers, bounds=(0, 7))

    def total() -> Any:
        return sum(draw.uniform(1, 9) * portion for portion in model.n.values())

    model.budget = pyo.Constraint(expr=total() <= 150)
    model.goal = pyo.Objective(expr=sum(total() / (60 + total()) for _ in range(5)), sense=pyo.maximize)
    return model


MODELS: dict[str, Callable[[random.Random], Any]] = {
    "assortment, as ratios": partial(assortment, style="ratios"),
    "assortment, term by term": partial(assortment, style="terms"),
    "assortment, by equations": partial(assortment, style="equations"),
    "capture": capture,
    "dispersion of 30": partial(dispersion, count=30),
    "dispersion of 150": partial(dispersion, count=150),
    "quartic": quartic,
    "portions": portions,
}


def by_hyp(path: Path, seconds: float) -> str:
    command = [sys.executable, "-m", "hypsolve", "solve", str(path), "--json", "--quiet", "--time-limit", str(seconds)]
    result = json.loads(subprocess.check_output(command))
    return f"{result['status']:9} {result['seconds']:7.3f} s {result['objective']:12.7g} {result['bound']:12.7g}"


def by_scip(path: Path, seconds: float) -> str:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.setParam("limits/time", seconds)
    scip.optimize()
    return (
        f"{scip.getStatus():9} {scip.getSolvingTime():7.3f} s {scip.getPrimalbound():12.7g} {scip.getDualbound():12.7g}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10)
    seconds = parser.parse_args().time_limit
    print("The status, time, value and bound of hyp, and then those of SCIP")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.nl")
        for name, make in MODELS.items():
            make(random.Random(1)).write(str(path))
            print(f"{name:26} {by_hyp(path, seconds)}   {by_scip(path, seconds)}", flush=True)


if __name__ == "__main__":
    main()
