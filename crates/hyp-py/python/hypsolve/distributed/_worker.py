"""What runs on the workers."""

import json
import pickle
import time
from typing import Any

from distributed import get_worker
from distributed.exceptions import Reschedule

from .. import _native
from .._problem import Problem, checked
from .._result import Result
from .._settings import native_settings
from .._solve import noted, with_defaults


def solve_one(parcel: bytes) -> Result:
    """Solves a pickled problem, or what a pickled function returns, with the settings pickled beside it."""
    source, settings = pickle.loads(parcel)
    problem = checked(source() if callable(source) else source)
    return _solve(problem, native_settings(problem, with_defaults(settings)))


def run_restarts(problem: Problem, settings: dict[str, Any], numbers: range, deadline: float | None) -> Result:
    """Runs the restarts with these numbers until `deadline`, which is on the client's wall clock."""
    time_limit = None if deadline is None else min(max(deadline - time.time(), 0.0), settings["time_limit"])
    share = {"first_restart": numbers.start, "restarts": len(numbers), "time_limit": time_limit}
    return _solve(problem, settings | share)


def _solve(problem: Problem, settings: dict[str, object]) -> Result:
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    # Dask cannot stop a running task, so a cancelled solve would hold its core until the time limit.
    def stop_if_cancelled(_state: object, _line: str) -> bool:
        if task.state == "cancelled":
            raise Reschedule
        return False

    answer, raised = _native.solve(problem._native, settings | {"threads": 1}, stop_if_cancelled)
    if raised is not None:
        raise raised
    return Result._from_record(noted(json.loads(answer), problem), problem.variables)
