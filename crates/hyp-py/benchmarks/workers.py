"""How much faster two Dask workers solve a batch than one, with problems of about 0.2 s each."""

import time

from distributed import Client, LocalCluster
from instances import mixed_logit

import hypsolve
from hypsolve.distributed import solve_many

PROBLEMS = 48
SECONDS_EACH = 0.2


def restarts_that_fill(seconds: float, problem: hypsolve.Problem) -> int:
    """Fixed work, and not a time limit, so that workers that slow each other down show."""
    result = hypsolve.solve(problem, method="grasp", restarts=10**9, time_limit=seconds, threads=1)
    return max(1, int(result.details["restarts"]))


def time_batch(problems: list[hypsolve.Problem], restarts: int, workers: int) -> float:
    local = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with local, Client(local) as client:
        # The workers' imports are no part of a batch.
        client.run(exec, "import hypsolve.distributed")
        started, solving = time.perf_counter(), 0.0
        for _, result, error in solve_many(problems, client, method="grasp", restarts=restarts):
            if result is None:
                raise RuntimeError("a problem failed") from error
            solving += result.seconds
        seconds = time.perf_counter() - started
    print(f"{workers} worker(s): {len(problems)} problems of {solving / len(problems):.3f} s each in {seconds:.2f} s")
    return seconds


def main() -> None:
    problems: list[hypsolve.Problem] = [
        hypsolve.assortment(*mixed_logit(200, 20, seed), no_purchase=5, at_most=10) for seed in range(PROBLEMS)
    ]
    restarts = restarts_that_fill(SECONDS_EACH, problems[0])
    one, two = (time_batch(problems, restarts, workers) for workers in (1, 2))
    print(f"two workers are {one / two:.2f} times as fast")


if __name__ == "__main__":
    main()
