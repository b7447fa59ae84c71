"""Invented problems, and brute force to check answers by."""

import itertools
import signal

import numpy as np
import pytest

import hypsolve


def signed_problem(variables, ratios, seed=0):
    """Its ratios pull in all directions, so that a few hundred variables are far beyond proof."""
    random = np.random.default_rng(seed)
    numerators = random.integers(-100, 100, (ratios, variables))
    denominators = random.integers(1, 100, (ratios, variables))
    return hypsolve.Problem(numerators, denominators, sense="max", denominator_constants=20 * variables)


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_interrupts():
    """A shell's background jobs start with SIGINT ignored, and the tests of Ctrl-C would wait for ever."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def make_problem():
    return signed_problem


@pytest.fixture
def small():
    return signed_problem(9, 3)


@pytest.fixture
def hard():
    return signed_problem(600, 60)


@pytest.fixture
def ranking(small):
    """Every selection of the small problem with its objective, best first."""
    subsets = (list(subset) for count in range(10) for subset in itertools.combinations(range(9), count))
    return sorted(((small.evaluate(subset), subset) for subset in subsets), reverse=True)
