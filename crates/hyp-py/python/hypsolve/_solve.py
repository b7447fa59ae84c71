"""The three ways to solve."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, Unpack, cast

from . import _native
from ._problem import Problem, Selection, checked
from ._progress import Callback, Watcher
from ._result import Result
from ._scalars import whole
from ._settings import Formulation, Method, Settings, native_settings, refuse_unknown
from ._sweep import Sweep

T = TypeVar("T")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve.

    Attributes:
        result: What the call would have returned, with the best found so far. At a prompt or in a notebook it is
            `sys.last_value.result`.
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "the best found so far is in this exception's `result`"


def solve(
    problem: Problem,
    *,
    method: Method = "auto",
    time_limit: float | None = 60.0,
    gap: float = 1e-9,
    seed: int = 0,
    threads: int | None = None,
    start: Selection | None = None,
    callback: Callback | None = None,
    progress: bool = False,
    restarts: int | None = None,
    target: float | None = None,
    formulation: Formulation = "strong",
    block: int = 2,
) -> Result:
    """Returns a proved optimum or, at the time limit, the best selection found. Other Python threads run meanwhile.

    Args:
        problem: What to solve.
        method: "auto" is the exact search helped by GRASP, and "exact" is that search alone. "grasp" and "grasp-paper"
            are heuristics, which prove nothing. "milp" is a linearisation on HiGHS, if `HAS_HIGHS`.
        time_limit: In seconds, or None for no limit.
        gap: How much better than an "optimal" answer a selection may be, relative to the objective. At 0, close calls
            are decided in rational arithmetic.
        seed: The seed of all random choices.
        threads: The default is one per core.
        start: Where to start, after any repair: positions, names, a boolean mask or an earlier result.
        callback: Called on this thread with a `Progress` when the objective or the bound improves. The solve does not
            wait for it, so it gets the latest state and may skip some. Returning True stops the solve; an exception
            stops it too, and is raised.
        progress: Whether to show the best value, bound and gap on standard error.
        restarts: How many restarts the heuristics make. The default is until they stall.
        target: Stops at the first objective that is at least this good.
        formulation: The linearisation of "milp".
        block: How many variables share a product variable in the formulation "paired".

    Raises:
        Interrupted: On Ctrl-C. It is a `KeyboardInterrupt` that holds the best result so far.
        TypeError: An argument has the wrong type.
        ValueError: A setting is out of range or does not suit the problem, or the start is no selection of it.
    """
    settings = Settings(
        method=method,
        time_limit=time_limit,
        gap=gap,
        seed=seed,
        threads=threads,
        start=start,
        callback=callback,
        progress=progress,
        restarts=restarts,
        target=target,
        formulation=formulation,
        block=block,
    )
    return _run(_native.solve, problem, settings, lambda record: Result._from_record(record, problem.variables))


def top(problem: Problem, count: int, **settings: Unpack[Settings]) -> list[Result]:
    """The `count` best distinct selections, best first, or as many as are feasible.

    The status and bound of each speak of the selections that are not listed before it. If none was found, the list
    holds one "infeasible" or "unknown" result. The settings are those of `solve`, with the method "auto" or "exact".
    """

    def results(records: Any) -> list[Result]:
        return [Result._from_record(record, problem.variables) for record in records]

    return _run(partial(_native.top, whole("count", count, 1)), problem, with_defaults(settings), results)


def sweep(problem: Problem, **settings: Unpack[Settings]) -> Sweep:
    """Solves once for each cardinality in the problem's range, all within one time limit.

    The settings are those of `solve`.
    """

    def results(records: Any) -> Sweep:
        best, points = records
        by_count = {count: Result._from_record(record, problem.variables) for count, record in points}
        return Sweep(Result._from_record(best, problem.variables), by_count)

    return _run(_native.sweep, problem, with_defaults(settings), results)


def with_defaults(settings: Any) -> Settings:
    refuse_unknown(settings, Settings)
    return cast(Settings, solve.__kwdefaults__ | settings)


def _run(
    native: Callable[..., tuple[str, BaseException | None]],
    problem: Problem,
    settings: Settings,
    convert: Callable[[Any], T],
) -> T:
    arguments = checked(problem)._native, native_settings(problem, settings)
    watcher = Watcher(settings["callback"], settings["progress"])
    answer, raised = native(*arguments, watcher.if_needed())
    watcher.finish()
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(convert(noted(json.loads(answer), problem))) from None
    if raised is not None:
        raise raised
    return convert(noted(json.loads(answer), problem))


def noted(records: Any, problem: Problem) -> Any:
    """Adds the problem's notices to the best record, which comes first."""
    best = records
    while isinstance(best, list):
        best = best[0]
    best["notes"] = [*best.get("notes", []), *problem._notices]
    return records
