"""The settings of a solve, checked for their types. The native module checks what they mean."""

from difflib import get_close_matches
from typing import Any, Literal, TypeAlias, TypedDict

from ._problem import Problem, Selection, start_positions
from ._progress import Callback
from ._scalars import optional, real, text, whole

Method: TypeAlias = Literal["auto", "grasp", "grasp-paper", "exact", "milp"]
Formulation: TypeAlias = Literal["wu", "bounds", "ratio", "paired", "strong"]

MOST_THREADS = 4096


class PortableSettings(TypedDict, total=False):
    """The keywords of `solve` that can travel to another process."""

    method: Method
    time_limit: float | None
    gap: float
    seed: int
    start: Selection | None
    restarts: int | None
    target: float | None
    formulation: Formulation
    block: int


class Settings(PortableSettings, total=False):
    """The keywords of `solve`."""

    threads: int | None
    callback: Callback | None
    progress: bool


def refuse_unknown(settings: Any, known: type) -> None:
    keys = known.__annotations__
    for key in sorted(settings.keys() - keys.keys()):
        hint = "".join(f"; did you mean {near!r}?" for near in get_close_matches(key, keys, 1))
        raise TypeError(f"{key!r} is not a setting here{hint}")


def native_settings(problem: Problem | None, settings: Settings) -> dict[str, object]:
    """With no problem yet, the start is left out."""
    threads, start = settings["threads"], settings["start"]
    return {
        "method": text("method", settings["method"]),
        "time_limit": optional(real, "time_limit", settings["time_limit"]),
        "gap": real("gap", settings["gap"]),
        "seed": whole("seed", settings["seed"]),
        "threads": None if threads is None else whole("threads", threads, 1, MOST_THREADS),
        "start": None if start is None or problem is None else start_positions(start, problem),
        "restarts": optional(whole, "restarts", settings["restarts"]),
        "first_restart": 0,
        "target": optional(real, "target", settings["target"]),
        "formulation": text("formulation", settings["formulation"]),
        "block": whole("block", settings["block"]),
    }
