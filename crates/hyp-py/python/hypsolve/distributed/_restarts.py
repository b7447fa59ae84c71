"""One problem, with its GRASP restarts spread over the workers."""

from __future__ import annotations

import pickle
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from distributed import Client, Future

from .._problem import Problem, Selection, checked
from .._result import Result
from .._scalars import whole
from .._settings import native_settings
from .._solve import Interrupted, with_defaults
from .._solve import solve as solve_here
from ._tasks import Tasks, checked_client, submit, unique
from ._worker import run_restarts

# A task's restarts learn from each other, and each task costs the scheduler about a millisecond.
FEWEST_RESTARTS_PER_TASK = 32
MOST_TASKS = 1024

# How long after the time limit the tasks that it stopped may take to report.
GRACE_SECONDS = 1.0


def solve(
    problem: Problem,
    client: Client,
    *,
    method: Literal["grasp", "grasp-paper"] = "grasp",
    restarts: int = 1024,
    restarts_per_task: int | None = None,
    time_limit: float | None = 60.0,
    seed: int = 0,
    start: Selection | None = None,
) -> Result:
    """Spreads GRASP's restarts over the cluster, and returns the best selection. Being a heuristic, it proves nothing.

    The restarts are cut into ranges without regard to the cluster, and of equal objectives the lexicographically first
    selection wins. So a result whose `stop` is "restarts" is the same on any number of workers, even if some die.

    Args:
        problem: What to solve. The client sends it once.
        client: The cluster.
        method: "grasp" or "grasp-paper".
        restarts: How many restarts to make in all.
        restarts_per_task: The length of a range. The default is 32, or what makes 1,024 tasks if that is more.
        time_limit: In seconds for the whole call, or None for no limit. The machines' clocks should agree.
        seed: The seed of all random choices.
        start: A selection to improve on. It is repaired if need be.

    Raises:
        Interrupted: On Ctrl-C, with the best result of the ranges that had finished.
    """
    started = time.time()
    if method not in ("grasp", "grasp-paper"):
        raise ValueError(f'method: only "grasp" and "grasp-paper" can be spread over workers, not {method!r}')
    restarts = whole("restarts", restarts, 1, 2**63 - 1)
    ranges = _ranges(restarts, restarts_per_task)
    given = with_defaults({"method": method, "time_limit": time_limit, "seed": seed, "start": start})
    settings: dict[str, Any] = native_settings(checked(problem), given)
    # No restarts at all: this checks the settings, and is the answer if no worker reports in time.
    unsolved = solve_here(
        problem, method=method, time_limit=time_limit, seed=seed, start=settings["start"], restarts=0, threads=1
    )
    tally = _Tally(problem, unsolved, started)
    deadline = None if time_limit is None else started + settings["time_limit"]
    try:
        with Tasks(checked_client(client), "restarts") as tasks:
            shared = submit(client, unique("load"), pickle.loads, pickle.dumps(problem))
            for _, future in _finished(tasks, shared, settings, ranges, deadline):
                tally.add(future.result())
    except KeyboardInterrupt:
        raise Interrupted(tally.result("interrupted")) from None
    return tally.result("restarts" if tally.restarts >= restarts else tally.early_stop)


def _ranges(restarts: int, per_task: int | None) -> Iterator[range]:
    default = max(FEWEST_RESTARTS_PER_TASK, -(-restarts // MOST_TASKS))
    length = default if per_task is None else whole("restarts_per_task", per_task, 1)
    return (range(first, min(first + length, restarts)) for first in range(0, restarts, length))


def _finished(
    tasks: Tasks, problem: Future[Problem], settings: dict[str, Any], ranges: Iterator[range], deadline: float | None
) -> Iterator[tuple[object, Future[Result]]]:
    for numbers in ranges:
        if deadline is not None and time.time() >= deadline:
            break
        tasks.submit(None, run_restarts, problem, settings, numbers, deadline)
        yield from tasks.make_room(deadline)
    yield from tasks.drain(None if deadline is None else deadline + GRACE_SECONDS)


class _Tally:
    """The best of the results so far, whatever the order in which they came."""

    def __init__(self, problem: Problem, unsolved: Result, started: float) -> None:
        self.restarts = 0
        self.early_stop = "time_limit"
        self._sign = -1.0 if problem.sense == "max" else 1.0
        self._best = unsolved
        self._started = started
        self._seconds_to_best = unsolved.seconds_to_best

    def add(self, result: Result) -> None:
        self.restarts += result.details.get("restarts", 0)
        if result.stop != "restarts":
            self.early_stop = result.stop
        if self._rank(result) < self._rank(self._best):
            if result.objective != self._best.objective:
                self._seconds_to_best = time.time() - self._started
            self._best = result

    def result(self, stop: str) -> Result:
        seconds, details = time.time() - self._started, {"restarts": self.restarts}
        return replace(self._best, stop=stop, seconds=seconds, seconds_to_best=self._seconds_to_best, details=details)

    def _rank(self, result: Result) -> tuple[float, list[int]]:
        return (float("inf") if result.objective is None else self._sign * result.objective), result.selected or []
