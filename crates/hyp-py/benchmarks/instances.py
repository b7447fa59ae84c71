"""Invented data for the benchmarks."""

import numpy as np
from numpy.typing import NDArray


def mixed_logit(products: int, segments: int, seed: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Revenues and preference weights."""
    random = np.random.default_rng(seed)
    return random.uniform(1, 3, products), random.uniform(0, 1, (segments, products))
