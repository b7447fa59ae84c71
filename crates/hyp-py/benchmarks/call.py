"""What a call from Python adds to the solver's own time, on a problem of 200 variables and 20 ratios."""

import time

import numpy as np
from instances import mixed_logit

import hypsolve

CALLS = 500


def main() -> None:
    revenues, weights = mixed_logit(200, 20, seed=0)
    building, calling, solving = [], [], []
    for _ in range(CALLS):
        started = time.perf_counter()
        problem = hypsolve.assortment(revenues, weights, no_purchase=5, at_most=10)
        built = time.perf_counter()
        result = hypsolve.solve(problem, time_limit=0.01)
        calling.append(time.perf_counter() - built - result.seconds)
        building.append(built - started)
        solving.append(result.seconds)
    print(f"{CALLS} calls, in ms{'median':>32}{'99th percentile':>17}")
    for label, seconds in [
        ("the solver itself", solving),
        ("added by solve()", calling),
        ("building from arrays", building),
        ("added by both", np.add(calling, building)),
    ]:
        median, tail = 1000 * np.percentile(seconds, [50, 99])
        print(f"{label:<40}{median:9.3f}{tail:17.3f}")


if __name__ == "__main__":
    main()
