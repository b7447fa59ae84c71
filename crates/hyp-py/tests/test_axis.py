import pandas as pd
import pytest

from hypsolve import Constraint, Problem, assortment

WEIGHTS = pd.DataFrame([[1, 2, 3], [4, 5, 6]], index=["young", "old"], columns=["tea", "milk", "jam"])
REVENUES = pd.Series([7, 8, 9], index=WEIGHTS.columns)
SHARES = pd.Series([1, 3], index=WEIGHTS.index)


def test_labels_decide_and_not_the_order():
    plain = assortment([7, 8, 9], WEIGHTS.to_numpy(), shares=[1, 3], names=["tea", "milk", "jam"])
    assert assortment(REVENUES[::-1], WEIGHTS, shares=SHARES[::-1]) == plain
    assert assortment(REVENUES[::-1].to_frame(), WEIGHTS, shares=SHARES) == plain
    assert assortment(REVENUES, WEIGHTS.iloc[::-1, ::-1].loc[WEIGHTS.index], shares=SHARES, names=plain.names) == plain
    assert Problem(WEIGHTS, WEIGHTS.iloc[::-1, ::-1], sense="max") == Problem(WEIGHTS, WEIGHTS, sense="max")


def test_default_labels_are_no_names_and_match_by_position():
    unlabelled = pd.DataFrame(WEIGHTS.to_numpy())
    assert assortment([7, 8, 9], unlabelled).names is None
    assert assortment(REVENUES, unlabelled) == assortment(REVENUES.reset_index(drop=True), WEIGHTS)


def test_a_sorted_series_keeps_its_meaning():
    unlabelled, revenues = pd.DataFrame(WEIGHTS.to_numpy()), pd.Series([9, 7, 8])
    assert assortment(revenues.sort_values(), unlabelled) == assortment(revenues, unlabelled)


def test_whole_number_labels_are_not_taken_for_positions():
    problem = assortment([7, 8, 9], [1, 1, 1], names=[2, 1, 7], exactly=1, keep=[2])
    assert problem.evaluate(["2"]) == 3.5
    with pytest.raises(ValueError, match="there is no product 0"):
        assortment([7, 8, 9], [1, 1, 1], names=[2, 1, 7], keep=[0])


def test_labels_that_differ_are_named():
    with pytest.raises(ValueError, match="revenues: product 'jam' is missing, and there is no product 'ham'"):
        assortment(REVENUES.rename({"jam": "ham"}), WEIGHTS)
    with pytest.raises(ValueError, match=r"constraints\[0\]: product 'tea' is missing"):
        assortment(REVENUES, WEIGHTS, constraints=Constraint(REVENUES[1:], max=1))
    with pytest.raises(ValueError, match="'tea' occurs 2 times"):
        assortment(pd.concat([REVENUES, REVENUES[:1]]), WEIGHTS)
