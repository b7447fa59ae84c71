import os
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "HAS_HIGHS",
    "MAX_CONSTRAINTS",
    "MAX_RATIOS",
    "MAX_VARIABLES",
    "VERSION",
    "Assortment",
    "Location",
    "Problem",
    "decay",
    "read_problem",
    "read_result",
    "solve",
    "sweep",
    "top",
    "write_problem",
    "write_result",
]

_Floats: TypeAlias = NDArray[np.float64]
_Matrix: TypeAlias = _Floats | tuple[NDArray[np.uintp], NDArray[np.uintp], _Floats]
_Path: TypeAlias = str | os.PathLike[str]
_Watcher: TypeAlias = Callable[[tuple[float, float | None, float | None, float | None] | None], bool]
_Answer: TypeAlias = tuple[str, BaseException | None]

VERSION: str
HAS_HIGHS: bool
MAX_VARIABLES: int
MAX_RATIOS: int
MAX_CONSTRAINTS: int

@final
class Problem:
    __hash__: ClassVar[None]  # type: ignore[assignment]
    @staticmethod
    def from_arrays(
        sense: str,
        variables: int,
        numerators: tuple[_Matrix, _Floats],
        denominators: tuple[_Matrix, _Floats],
        weights: _Floats,
        denominator_rule: str,
    ) -> Problem: ...
    def restricted(
        self,
        name: str | None,
        names: Sequence[str] | None,
        cardinality: tuple[int | None, int | None],
        constraints: Sequence[tuple[_Matrix, Sequence[tuple[float, float, str | None]]]],
    ) -> Problem: ...
    @staticmethod
    def from_json(json: bytes) -> Problem: ...
    def to_json(self) -> bytes: ...
    def evaluate(self, selected: Sequence[int]) -> float: ...
    @property
    def name(self) -> str | None: ...
    @property
    def maximizes(self) -> bool: ...
    @property
    def variables(self) -> int: ...
    @property
    def names(self) -> list[str] | None: ...
    @property
    def ratios(self) -> int: ...
    @property
    def constraints(self) -> int: ...
    @property
    def cardinality(self) -> tuple[int, int]: ...

@final
class Assortment:
    def __new__(
        cls, revenues: _Floats, preferences: _Matrix, are_utilities: bool, shares: _Floats, no_purchase: _Floats
    ) -> Assortment: ...
    def problem(self) -> Problem: ...
    def sales(self, offered: Sequence[int]) -> tuple[float, list[_Floats]]: ...

@final
class Location:
    def __new__(cls, demand: _Floats, utilities: _Floats, competitors: _Floats, existing: _Floats) -> Location: ...
    def problem(self) -> Problem: ...
    def catchment(self, opened: Sequence[int]) -> tuple[float, list[_Floats]]: ...

def decay(distances: _Floats, kind: str, beta: float, attractiveness: _Floats) -> _Floats: ...
def read_problem(path: _Path) -> tuple[Problem, list[str]]: ...
def read_result(path: _Path) -> str: ...
def write_problem(problem: Problem, path: _Path) -> None: ...
def write_result(json: str, path: _Path) -> None: ...
def solve(problem: Problem, settings: Mapping[str, object], watcher: _Watcher | None) -> _Answer: ...
def top(count: int, problem: Problem, settings: Mapping[str, object], watcher: _Watcher | None) -> _Answer: ...
def sweep(problem: Problem, settings: Mapping[str, object], watcher: _Watcher | None) -> _Answer: ...
