import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from hypsolve import Constraint, Problem, solve


def linear(**more):
    """Maximises 1 a + 2 b + 4 c + 8 d."""
    defaults = {"sense": "max", "denominator_constants": 1, "names": list("abcd")}
    return Problem([1, 2, 4, 8], [0, 0, 0, 0], **(defaults | more))


def test_the_objective_is_the_documented_formula():
    a, b, a0, b0, weights = np.random.default_rng(1).random((5, 4, 4))
    x = np.array([True, False, True, True])
    problem = Problem(a, b, sense="min", numerator_constants=a0[0], denominator_constants=b0[0], weights=weights[0])
    assert problem.evaluate(x) == pytest.approx(np.sum(weights[0] * (a0[0] + a @ x) / (b0[0] + b @ x)))


@pytest.mark.parametrize(
    ("limits", "best"),
    [
        ({"at_most": 2}, 12),
        ({"at_least": 2, "sense": "min"}, 3),
        ({"exactly": np.int8(3), "drop": ["d"]}, 7),
        ({"at_most": 2, "keep": [0]}, 9),
        ({"constraints": Constraint([1, 1, 1, 3], max=3)}, 8),
        ({"constraints": [Constraint({"c": 1, 3: 1}, max=1)]}, 11),
        ({"constraints": Constraint([[1, 1, 0, 0], [0, 0, 1, 1]], min=[1, -np.inf], max=[1, 0])}, 2),
        ({"constraints": Constraint(sparse.dok_array([[1, 1, 0, 0], [0, 0, 1, 1]]), max=1)}, 10),
        ({"constraints": Constraint(pd.Series({"d": 9, "c": 1, "b": 1, "a": 1}), max=3)}, 7),
        ({"keep": ["a"], "drop": ["a"]}, None),
    ],
)
def test_limits_hold(limits, best):
    assert solve(linear(**limits)).objective == best


def test_the_denominator_rule_decides_what_is_feasible():
    assert linear(denominator_constants=-1, denominator_rule="nonzero").evaluate([1]) == -2
    with pytest.raises(ValueError, match="denominator"):
        linear(denominator_constants=-1).evaluate([1])


@pytest.mark.parametrize(
    "selection",
    [
        [3, 0],
        np.array([0, 3], "u1"),
        {"a", "d"},
        [True, False, False, True],
        pd.Series({"d": True, "a": True, "b": False, "c": False}),
        pd.Series([True, False, False, True]),
    ],
)
def test_a_selection_has_many_forms(selection):
    assert linear().evaluate(selection) == 9


@pytest.mark.parametrize(
    ("selection", "error", "message"),
    [
        ([4], ValueError, "variable 4"),
        ([-1], ValueError, "below 0"),
        ([1, 1], ValueError, "twice"),
        (["e"], ValueError, "no variable 'e'"),
        ([True], ValueError, "expected 4 entries"),
        ([0.0], TypeError, "whole number"),
        (np.array([1, 0, 0, 1]), TypeError, r"astype\(bool\)"),
        (np.array([1.0, 0.0, 0.0, 1.0]), TypeError, r"astype\(bool\)"),
        ("ab", TypeError, "found str"),
    ],
)
def test_a_bad_selection_is_explained(selection, error, message):
    with pytest.raises(error, match=message):
        linear().evaluate(selection)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"sense": "up"}, ValueError, "sense"),
        ({"denominator_rule": "any"}, ValueError, "denominator_rule"),
        ({"weights": [1, 2]}, ValueError, "weights"),
        ({"at_most": -1}, ValueError, "at_most"),
        ({"at_most": 10**30}, ValueError, "at_most"),
        ({"at_most": 1.5}, TypeError, "at_most"),
        ({"at_least": 3, "at_most": 2}, ValueError, "above max"),
        ({"exactly": 1, "at_most": 2}, ValueError, "exactly"),
        ({"names": "abcd"}, TypeError, "names"),
        ({"names": list("abca")}, ValueError, "duplicate"),
        ({"keep": "a"}, TypeError, "keep"),
        ({"keep": [True, False, True, True]}, TypeError, "keep"),
        ({"drop": [4]}, ValueError, "drop"),
        ({"constraints": [([1, 1, 1, 1], 2)]}, TypeError, r"constraints\[0\]"),
        ({"constraints": Constraint([1, 1, 1, 1])}, ValueError, "neither min nor max"),
        ({"constraints": Constraint([1, 1, 1, 1], max=np.nan)}, ValueError, "NaN"),
        ({"constraints": Constraint([1, 1, 1, 1], min=np.inf)}, ValueError, "inf"),
        ({"constraints": Constraint({"a": "1"}, max=1)}, TypeError, "'a'"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        linear(**arguments)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_keeps_everything(protocol):
    limit = Constraint({"a": 0.1 + 0.2}, max=5e-324, name="tiny")
    problem = linear(weights=1 / 3, at_most=3, constraints=limit, name="é", denominator_rule="nonzero")
    assert pickle.loads(pickle.dumps(problem, protocol)) == copy.deepcopy(problem) == problem != linear()


def test_it_describes_itself():
    problem = linear(name="menu", at_most=2, keep=["a"])
    assert repr(problem) == "<Problem 'menu': max, variables=4, ratios=1, constraints=1, cardinality=(0, 2)>"
