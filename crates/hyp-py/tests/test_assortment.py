import itertools
import pickle

import numpy as np
import pytest
from scipy import sparse

from hypsolve import Constraint, assortment, solve

RANDOM = np.random.default_rng(2)
REVENUES, SPACE = RANDOM.uniform(1, 9, (2, 8))
WEIGHTS = RANDOM.uniform(0.1, 3, (3, 8))
SHARES = np.array([0.5, 0.3, 0.2])


def test_the_optimum_is_that_of_the_logit_formula():
    masks = (np.array(mask) for mask in itertools.product([0, 1], repeat=8))
    allowed = [x for x in masks if x.sum() <= 3 and SPACE @ x <= 11]
    best = max(SHARES @ ((WEIGHTS * REVENUES) @ x / (1 + WEIGHTS @ x)) for x in allowed)
    problem = assortment(REVENUES, WEIGHTS, shares=SHARES, at_most=3, constraints=Constraint(SPACE, max=11))
    result = solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best))
    assert problem.sales(result).revenue == pytest.approx(best)


def test_utilities_are_the_logarithms_of_weights_and_may_be_huge():
    expected = assortment(REVENUES, WEIGHTS, no_purchase=2).evaluate([1, 4])
    shifted = assortment(REVENUES, utilities=np.log(WEIGHTS) + 5000, no_purchase=np.log(2) + 5000)
    assert shifted.evaluate([1, 4]) == pytest.approx(expected)


def test_weights_may_be_sparse():
    weights = np.where(WEIGHTS > 2, WEIGHTS, 0)
    assert assortment(REVENUES, sparse.csc_array(weights)) == assortment(REVENUES, weights)


def test_sales_survive_a_pickle():
    problem = pickle.loads(pickle.dumps(assortment([4, 6], [[1, 2], [0, 1]], names=["tea", "jam"], at_most=1)))
    sales = problem.sales(["tea", "jam"])
    assert sales.purchase_probabilities.tolist() == [0.125, 0.5]
    assert sales.no_purchase_shares.tolist() == [0.25, 0.5]
    assert sales.segment_revenues.tolist() == [4, 3]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, TypeError, "either weights or utilities"),
        ({"weights": WEIGHTS, "utilities": WEIGHTS}, TypeError, "either weights or utilities"),
        ({"utilities": sparse.csr_array(WEIGHTS)}, TypeError, "utilities: expected a dense array"),
        ({"weights": -WEIGHTS}, ValueError, r"segments\[0\].weights"),
        ({"weights": WEIGHTS.T}, ValueError, "revenues: expected 3 entries, one per product, found 8"),
        ({"weights": WEIGHTS, "shares": 0}, ValueError, "shares"),
        ({"weights": WEIGHTS, "no_purchase": 0}, ValueError, "no_purchase"),
    ],
)
def test_bad_data_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        assortment(REVENUES, **arguments)
