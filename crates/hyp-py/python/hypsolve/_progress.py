"""Watching a solve: the user's callback, and the live line."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ._scalars import wrong_type


@dataclass(frozen=True)
class Progress:
    """The state of a solve whose objective or bound has just improved.

    Attributes:
        seconds: The time since the solve began.
        objective: The best objective so far.
        bound: A value that no feasible selection beats.
        gap: The distance between them, relative to the objective.
    """

    seconds: float
    objective: float | None
    bound: float | None
    gap: float | None


Callback: TypeAlias = Callable[[Progress], object]
State: TypeAlias = tuple[float, float | None, float | None, float | None]


class LiveLine:
    """One line on standard error that is drawn over and over, or a line now and then where that is a log."""

    def __init__(self) -> None:
        self._redraws = "ipykernel" in sys.modules or sys.stderr.isatty()
        self._started = self._drawn = time.monotonic()
        self._latest = ""
        self._width = 0

    def update(self, line: str) -> None:
        self._latest = line
        if time.monotonic() - self._drawn >= (0.1 if self._redraws else 1.0):
            self._draw("" if self._redraws else "\n")

    def finish(self) -> None:
        self._draw("\n")

    def _draw(self, end: str) -> None:
        self._drawn = time.monotonic()
        line = f"{self._drawn - self._started:.1f} s  {self._latest}"
        self._width = max(self._width, len(line))
        print("\r" + line.ljust(self._width) if self._redraws else line, end=end, file=sys.stderr, flush=True)


class Watcher:
    """What the native module calls with each new state, and with None while there is no news."""

    def __init__(self, callback: Callback | None, progress: bool) -> None:
        if callback is not None and not callable(callback):
            raise wrong_type("callback", "a function", callback)
        if not isinstance(progress, bool | np.bool_):
            raise wrong_type("progress", "True or False", progress)
        self._callback = callback
        self._line = LiveLine() if progress else None

    def if_needed(self) -> "Watcher | None":
        return None if self._callback is None and self._line is None else self

    def __call__(self, state: State | None, line: str) -> bool:
        progress = None if state is None else Progress(*state)
        if self._line is not None:
            self._line.update(line)
        if progress is None or self._callback is None:
            return False
        # Only True stops, so that a callback such as `lambda p: log.write(...)` does not by accident.
        answer = self._callback(progress)
        return answer is True or answer is np.True_

    def finish(self) -> None:
        if self._line is not None:
            self._line.finish()
