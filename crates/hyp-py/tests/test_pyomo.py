"""Models as Pyomo writes them, against brute force by Pyomo's own evaluation. All data is invented."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError

import hypsolve

ITEMS = range(6)
PRICE = [9, 7.5, 6, 5.2, 3, 2.4]
WEIGHT = [[0.2, 0.9, 1.4, 0.3, 2.5, 1.1], [1.3, 0.1, 0.6, 2.2, 0.4, 3.0]]
SHARE = [0.35, 0.65]


@pytest.fixture(autouse=True)
def package_is_found(monkeypatch):
    """The solver runs in a process of its own, and these tests do not install the package."""
    monkeypatch.setenv("PYTHONPATH", str(Path(hypsolve.__file__).parents[1]))


def shop():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(ITEMS, domain=pyo.Binary)
    model.shelf = pyo.Constraint(expr=sum(model.x.values()) <= 3)
    return model


def above(x, j):
    return sum(PRICE[i] * WEIGHT[j][i] * x[i] for i in ITEMS)


def below(x, j):
    return 1 + sum(WEIGHT[j][i] * x[i] for i in ITEMS)


def revenue(x):
    return sum(SHARE[j] * above(x, j) / below(x, j) for j in (0, 1))


def best(objective, allows=lambda x: True):
    return max(objective(x) for x in itertools.product((0, 1), repeat=6) if sum(x) <= 3 and allows(x))


def solved(model, objective, **options):
    model.goal = pyo.Objective(expr=objective, sense=pyo.maximize)
    pyo.assert_optimal_termination(pyo.SolverFactory("hyp").solve(model, **options))
    for row in model.component_data_objects(pyo.Constraint):
        assert min(row.lslack(), row.uslack()) > -1e-9, row.name
    return pyo.value(model.goal)


def plain(m):
    return revenue(m.x)


def named(m):
    m.below = pyo.Expression((0, 1), rule=lambda m, j: below(m.x, j))
    m.part = pyo.Expression((0, 1), rule=lambda m, j: above(m.x, j) / m.below[j])
    return sum(SHARE[j] * m.part[j] for j in (0, 1))


def term_by_term(m):
    return sum(m.x[i] * (SHARE[j] * PRICE[i] * WEIGHT[j][i] / below(m.x, j)) for i in ITEMS for j in (0, 1))


def by_powers(m):
    return sum(SHARE[j] * above(m.x, j) * below(m.x, j) ** -1 for j in (0, 1))


def by_equations(m):
    m.t = pyo.Var((0, 1), bounds=(0, 100))
    m.total = pyo.Var()
    m.adds = pyo.Constraint(expr=m.total == sum(SHARE[j] * m.t[j] for j in (0, 1)))
    m.defines = pyo.Constraint((0, 1), rule=lambda m, j: above(m.x, j) == m.t[j] * below(m.x, j))
    return m.total


def by_reciprocals(m):
    m.y = pyo.Var((0, 1), domain=pyo.NonNegativeReals)
    m.defines = pyo.Constraint(
        (0, 1), rule=lambda m, j: m.y[j] + sum(WEIGHT[j][i] * m.x[i] * m.y[j] for i in ITEMS) == 1
    )
    return sum(SHARE[j] * PRICE[i] * WEIGHT[j][i] * m.x[i] * m.y[j] for i in ITEMS for j in (0, 1))


def by_inequalities(m):
    m.t = pyo.Var((0, 1), bounds=(0, 9))
    m.limits = pyo.Constraint((0, 1), rule=lambda m, j: m.t[j] * below(m.x, j) <= above(m.x, j))
    return sum(SHARE[j] * m.t[j] for j in (0, 1))


@pytest.mark.parametrize(
    "style", [plain, named, term_by_term, by_powers, by_equations, by_reciprocals, by_inequalities]
)
def test_every_style_gives_the_optimum(style):
    model = shop()
    assert solved(model, style(model)) == pytest.approx(best(revenue), rel=1e-12)


@pytest.mark.parametrize(
    "objective",
    [
        lambda x: (3 * x[0] * x[1] - x[2] * x[3] * x[4] + (x[1] + 2 * x[5]) ** 2) / (1 + x[0] * x[5] + x[2]),
        lambda x: revenue(x) * (above(x, 0) / below(x, 1)),
        lambda x: 1 / (0.1 + 1 / below(x, 0) + x[4] / below(x, 1)),
        lambda x: sum(abs(x[i] - x[i - 2]) for i in range(2, 6)) / below(x, 0) + pyo.sqrt(1 + x[1] + x[3]),
        lambda x: above(x, 0) / (0.5 - x[0] - 0.3 * x[1]),
    ],
)
def test_products_and_functions_give_the_optimum(objective):
    model = shop()
    assert solved(model, objective(model.x)) == pytest.approx(best(objective), rel=1e-12)


def test_a_worst_case_and_a_bound_on_a_defined_variable_hold():
    model = shop()
    model.worst, model.buyers = pyo.Var(), pyo.Var(bounds=(0.8, None))
    model.cases = pyo.Constraint((0, 1), rule=lambda m, j: m.worst <= above(m.x, j) / below(m.x, j))
    model.defines = pyo.Constraint(expr=model.buyers == 1 - 1 / below(model.x, 0))
    optimum = best(lambda x: min(above(x, j) / below(x, j) for j in (0, 1)), lambda x: below(x, 0) >= 5)
    assert solved(model, model.worst) == pytest.approx(optimum, rel=1e-12)


def test_bounded_integers_come_back_whole():
    def objective(n, k):
        return (7 * n - n * k + 3 * k) / (4 + n * n + k * k)

    model = pyo.ConcreteModel()
    model.n, model.k = pyo.Var(domain=pyo.Integers, bounds=(-2, 4)), pyo.Var(domain=pyo.Integers, bounds=(1, 5.5))
    model.sum = pyo.Constraint(expr=model.n + model.k >= 6)
    pairs = [(n, k) for n in range(-2, 5) for k in range(1, 6) if n + k >= 6]
    solved(model, objective(model.n, model.k))
    assert (model.n.value, model.k.value) == max(pairs, key=lambda pair: objective(*pair))


def test_a_factor_that_may_be_zero_is_refused_until_a_constraint_rules_that_out():
    model = shop()
    model.mean = pyo.Var(bounds=(0, 50))
    model.defines = pyo.Constraint(expr=model.mean * sum(model.x.values()) == sum(PRICE[i] * model.x[i] for i in ITEMS))
    with pytest.raises(ApplicationError, match=r'constraint "defines": the factor of the variable "mean" may be zero'):
        solved(model, model.mean)
    model.del_component("goal")
    model.some = pyo.Constraint(expr=sum(model.x.values()) >= 2)
    assert solved(model, model.mean) == 8.25


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (lambda m: m.t * m.t == m.x[0], "not linear in its continuous variable"),
        (lambda m: m.t + m.u <= m.x[0], '"t" is continuous, and nothing defines it'),
        (lambda m: pyo.log(m.x[0] + m.x[1]) >= 0, r"log\(\) of something at which that is not defined"),
        (lambda m: pyo.exp(m.n) <= 9, r"exp\(\) of 12 0-1 variables"),
    ],
)
def test_anything_else_is_refused_by_the_constraints_name(rule, cause):
    model = shop()
    model.t, model.u, model.n = pyo.Var(), pyo.Var(), pyo.Var(domain=pyo.Integers, bounds=(0, 4000))
    model.odd = pyo.Constraint(rule=rule)
    with pytest.raises(ApplicationError, match=f'constraint "odd": .*{cause}'):
        solved(model, revenue(model.x))


def test_a_written_model_is_read_as_a_problem(tmp_path):
    model = shop()
    model.goal = pyo.Objective(expr=by_equations(model), sense=pyo.maximize)
    model.write(str(tmp_path / "shop.nl"), io_options={"symbolic_solver_labels": True})
    result = hypsolve.solve(hypsolve.read(tmp_path / "shop.nl"))
    assert result.objective == pytest.approx(best(revenue), rel=1e-12)
    assert revenue([f"x[{i}]" in result.selected_names for i in ITEMS]) == pytest.approx(result.objective)
    with pytest.raises(FileNotFoundError):
        hypsolve.read(tmp_path / "absent.nl")


def test_statuses_and_options():
    model, solver = shop(), pyo.SolverFactory("hyp")
    model.goal = pyo.Objective(expr=revenue(model.x), sense=pyo.maximize)
    assert solver.available()
    stopped = solver.solve(model, options={"method": "grasp", "restarts": 5}, timelimit=30)
    assert stopped.solver.termination_condition == pyo.TerminationCondition.maxIterations
    assert pyo.value(model.goal) == pytest.approx(best(revenue))
    with pytest.raises(ApplicationError, match='no option "speed"'):
        solver.solve(model, options={"speed": 9})

    model.full = pyo.Constraint(expr=sum(model.x.values()) >= 5)
    infeasible = solver.solve(model, load_solutions=False).solver
    assert infeasible.termination_condition == pyo.TerminationCondition.infeasible
    assert "shelf; full" in infeasible.message


@pytest.mark.parametrize("imports", ["hypsolve, pyomo.environ", "pyomo.environ, hypsolve"])
def test_the_solver_is_known_in_either_order_of_imports(imports):
    program = f"import {imports}; print(pyomo.environ.SolverFactory('hyp').available())"
    environment = {**os.environ, "PATH": ""}
    assert subprocess.check_output([sys.executable, "-c", program], text=True, env=environment) == "True\n"
