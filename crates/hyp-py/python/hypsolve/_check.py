"""Verifies a result in exact arithmetic."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._model import Model
from ._plan import Plan
from ._problem import Problem, Selection, checked, positions
from ._result import Result
from ._scalars import optional, real
from ._settings import native_settings
from ._solve import with_defaults


@dataclass(frozen=True, repr=False)
class Findings:
    """What `check` found. It is true if it is valid.

    Attributes:
        valid: Whether nothing was found wrong.
        faults: What the result gets wrong.
    """

    valid: bool
    faults: list[str]
    _json: str = field(compare=False)
    _text: str = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The findings as `hyp-check/1`, which is what `hyp check --json` prints."""
        return dict(json.loads(self._json))

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return self._text


def check(
    problem: Problem | Model,
    result: Plan | Mapping[str, Any] | str | os.PathLike[str] | Selection | None = None,
    *,
    conditions: bool = False,
    local_optimum: bool = False,
    global_optimum: bool = False,
    unique: bool = False,
    time_limit: float | None = None,
) -> Findings:
    """Holds a result against its problem, and tests its claim of a proof by a fresh search.

    Args:
        problem: The problem, or a model.
        result: A result, a plan, the keys of `hyp-result/1`, a file of them, or a bare selection. With none, the
            problem is only described.
        conditions: Asks whether every denominator is positive, or nonzero, at every point.
        local_optimum: Asks whether the selection is a discrete local optimum.
        global_optimum: Asks whether it is a global one.
        unique: Asks whether the optimum is unique.
        time_limit: For each search. The default is 60 s for a question that is asked, and 1 s for the others.
    """
    problem = problem.problem if isinstance(problem, Model) else checked(problem)
    claimed: tuple[str] | str | os.PathLike[str] | list[int] | None
    if isinstance(result, Plan | Result | Mapping):
        keys = dict(result) if isinstance(result, Mapping) else result.to_dict()
        # NumPy's arrays and numbers all have `tolist`.
        claimed = (json.dumps(keys, default=lambda value: value.tolist()),)
    elif result is None or isinstance(result, str | os.PathLike):
        claimed = result
    else:
        claimed = positions("result", result, problem)
    doubts = {
        "conditions": bool(conditions),
        "local_optimum": bool(local_optimum),
        "global_optimum": bool(global_optimum),
        "unique": bool(unique),
        "time_limit": optional(real, "time_limit", time_limit),
        "notes": problem._notices,
    }
    record, lines = _native.check(problem._native, claimed, doubts, native_settings(problem, with_defaults({})))
    keys = json.loads(record)
    return Findings(keys["valid"], keys["faults"], record, lines)
