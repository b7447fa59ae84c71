from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from hypsolve import Problem

A = np.array([[3, 0, 1], [0, 2, 5]])
B = np.array([[1, 2, 0], [4, 0, 1]])


def problem(numerators, denominators=B, **more):
    return Problem(numerators, denominators, sense="max", denominator_constants=1, **more)


def unaligned(array):
    return np.frombuffer(b"\0" + array.astype(float).tobytes(), float, offset=1).reshape(array.shape)


@pytest.mark.parametrize("dtype", ["i1", "u2", "i4", "u8", ">i8", "f2", "f4", ">f8", np.longdouble, object])
@pytest.mark.parametrize("order", "CF")
def test_any_dtype_and_order(dtype, order):
    assert problem(A.astype(dtype, order)).evaluate([0, 2]) == pytest.approx(4 / 2 + 5 / 6)


@pytest.mark.parametrize(
    "same",
    [
        A.tolist(),
        A[::-1, ::-1].copy()[::-1, ::-1],
        np.repeat(A, 2, axis=1)[:, ::2],
        unaligned(A),
        np.ma.array(A),
        A * Fraction(1),
        pd.DataFrame(A).astype("Int64"),
    ],
)
def test_any_container(same):
    assert problem(same) == problem(A)


def test_booleans_are_zeros_and_ones():
    assert problem(A > 0) == problem(np.sign(A))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
def test_any_sparse_format(form, kind):
    assert problem(kind(A).asformat(form), kind(B).asformat(form)) == problem(A)


def test_repeated_sparse_entries_add_up_and_the_matrix_is_left_alone():
    repeated = sparse.csr_array((np.array([100, 1, 100], "i1"), [2, 0, 2], [0, 3, 3]), shape=(2, 3))
    assert problem(repeated) == problem([[1, 0, 200], [0, 0, 0]])
    assert repeated.indices.tolist() == [2, 0, 2]


def test_sparse_stays_sparse():
    identity = sparse.eye_array(200_000)  # 320 GB if dense
    assert problem(identity, identity).evaluate([5, 199_999]) == 1.0


def test_the_data_is_copied():
    numerators = A.astype(float)
    built = problem(numerators)
    numerators[:] = 0
    assert built == problem(A)


@pytest.mark.parametrize(
    ("numerators", "error", "message"),
    [
        (A * 1j, TypeError, "numerators.*complex"),
        (sparse.csr_array(A * 1j), TypeError, "numerators.*complex"),
        (A.astype(str), TypeError, "numerators.*dtype"),
        (A.astype("datetime64[s]"), TypeError, "numerators.*datetime"),
        (pd.DataFrame(A).astype(str), TypeError, "numerators.*'3'"),
        (None, TypeError, "numerators.*NoneType"),
        ({"a": 1}, TypeError, "numerators.*dict"),
        ([[1, 2, 3], [4]], ValueError, "numerators"),
        ([[1, 2, 10**400]] * 2, ValueError, "numerators.*too large"),
        (np.ma.masked_equal(A, 5), ValueError, "numerators.*masked"),
        (np.where(A == 5, np.nan, A), ValueError, r"ratios\[1\].numerator.*variable 2 is NaN"),
        (np.zeros((2, 3, 1)), ValueError, r"numerators.*\(2, 3, 1\)"),
        (A[:, :2], ValueError, "columns of denominators: expected 2 entries, one per variable, found 3"),
        (A[:1], ValueError, "rows of denominators"),
        (sparse.coo_array((10**12, 3)), ValueError, "above the limit"),
        (sparse.coo_array((2, 10**12)), ValueError, "above the limit"),
    ],
)
def test_bad_arrays_name_their_fault(numerators, error, message):
    with pytest.raises(error, match=message):
        problem(numerators)


def test_a_corrupt_sparse_matrix_is_refused():
    corrupt = sparse.csr_array(A.astype(float))
    corrupt.indices[-1] = 99
    with pytest.raises(ValueError, match="ind"):
        problem(corrupt)
