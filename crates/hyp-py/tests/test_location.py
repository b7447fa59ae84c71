import pickle

import numpy as np
import pandas as pd
import pytest

from hypsolve import decay, location, solve

DISTANCES = pd.DataFrame([[2, 5], [4, 1]], index=["west", "east"], columns=["mill", "quay"])
RIVAL = pd.Series({"east": 2, "west": 4})
DEMAND = pd.Series({"east": 60, "west": 30})


def test_huffs_model_from_frames():
    problem = location(DEMAND, decay(DISTANCES, 1, kind="power"), decay(RIVAL, 1, kind="power"), exactly=1)
    result = solve(problem)
    assert (result.selected_names, result.objective) == (["quay"], pytest.approx(30 * 4 / 9 + 60 * 2 / 3))
    catchment = pickle.loads(pickle.dumps(problem)).catchment(["mill"])
    assert catchment.candidates == pytest.approx([40, 0])
    assert catchment.competitors == pytest.approx([50])
    assert catchment.customer_shares == pytest.approx([2 / 3, 1 / 3])


def test_existing_sites_count_as_captured():
    problem = location([12], [[0, -np.inf]], [[0]], existing=[[0, 0]])
    assert [problem.evaluate(opened) for opened in ([], [1], [0])] == pytest.approx([8, 8, 9])
    assert problem.catchment([0]).existing == pytest.approx([3, 3])


def test_exponential_decay():
    utilities = decay(np.asfortranarray([[1, 3], [np.inf, 0]]), 0.5, attractiveness=[1, np.e])
    assert utilities == pytest.approx(np.array([[-0.5, -0.5], [-np.inf, 1]]))


def test_bad_data_is_named():
    with pytest.raises(ValueError, match="rows of competitors: customer 'west' is missing"):
        location(DEMAND, DISTANCES, RIVAL[:1])
    with pytest.raises(ValueError, match="demand"):
        location(-DEMAND, DISTANCES, RIVAL)
    with pytest.raises(ValueError, match=r"distances\[0, 1\]"):
        decay([[1, 0]], 2, kind="power")
    with pytest.raises(ValueError, match="kind"):
        decay([[1]], 2, kind="linear")
