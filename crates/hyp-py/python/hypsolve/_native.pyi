import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, TypeAlias, TypedDict, final, type_check_only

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
    "Model",
    "Observations",
    "Prepared",
    "Problem",
    "check",
    "command_line",
    "decay",
    "describe",
    "fit",
    "framed",
    "load_table",
    "plan",
    "prepare",
    "read",
    "read_problem",
    "read_result",
    "show_result",
    "show_sweep",
    "solve",
    "sweep",
    "top",
    "write_frame",
    "write_problem",
    "write_result",
    "write_text",
]

_Floats: TypeAlias = NDArray[np.float64]
_Matrix: TypeAlias = _Floats | tuple[NDArray[np.uintp], NDArray[np.uintp], _Floats]
_Path: TypeAlias = str | os.PathLike[str]
_Keys: TypeAlias = Mapping[str, object]
_Watcher: TypeAlias = Callable[[tuple[float, float | None, float | None, float | None] | None, str], bool]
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
        ratio_constraints: Sequence[tuple[Problem, float | None, float | None, str | None]],
    ) -> Problem: ...
    @staticmethod
    def worst_of(scenarios: Sequence[tuple[str | None, Problem]]) -> Problem: ...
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
    def scenarios(self) -> int: ...
    @property
    def ratio_constraints(self) -> int: ...
    @property
    def cardinality(self) -> tuple[int, int]: ...

@final
class Assortment:
    def __new__(
        cls,
        revenues: _Floats,
        preferences: _Matrix,
        are_utilities: bool,
        shares: _Floats,
        no_purchase: _Floats,
        like: Problem | None = None,
    ) -> Assortment: ...
    def model(self) -> Model: ...
    def problem(self) -> Problem: ...
    def sales(self, offered: Sequence[int]) -> tuple[float, list[_Floats]]: ...

@final
class Location:
    def __new__(
        cls, demand: _Floats, utilities: _Floats, competitors: _Floats, existing: _Floats, like: Problem | None = None
    ) -> Location: ...
    def model(self) -> Model: ...
    def problem(self) -> Problem: ...
    def catchment(self, opened: Sequence[int]) -> tuple[float, list[_Floats]]: ...

@final
class Model:
    def __new__(cls, problem: Problem) -> Model: ...
    def notes(self) -> list[str]: ...

@final
class Observations: ...

@final
class Prepared:
    @property
    def notes(self) -> list[str]: ...
    def problem(self) -> Problem: ...

@type_check_only
class Views(TypedDict):
    json: str
    text: str
    html: str
    tables: list[tuple[str, str]]
    rows: str | None
    solution: str

def describe(question: str) -> tuple[str, list[dict[str, Any]]]: ...
def load_table(path: _Path) -> dict[str, object]: ...
def read(question: str, keywords: dict[str, object], settings: _Keys) -> Any: ...
def prepare(model: Model, asked: _Keys, settings: _Keys, watcher: _Watcher | None) -> Prepared: ...
def plan(
    prepared: Prepared, asked: _Keys, settings: _Keys, watcher: _Watcher | None
) -> tuple[Views, BaseException | None]: ...
def fit(observations: Observations, settings: _Keys, watcher: _Watcher | None) -> Views: ...
def show_result(json: str) -> tuple[str, str, str]: ...
def show_sweep(json: str) -> tuple[str, str]: ...
def framed(page: str) -> str: ...
def write_frame(frame: str, path: _Path, name: _Path) -> None: ...
def check(
    problem: Problem, claimed: tuple[str] | _Path | list[int] | None, doubts: _Keys, settings: _Keys
) -> tuple[str, str]: ...
def write_text(text: str, path: _Path) -> None: ...
def decay(distances: _Floats, kind: str, beta: float, attractiveness: _Floats) -> _Floats: ...
def read_problem(path: _Path) -> tuple[Problem, list[str]]: ...
def read_result(path: _Path) -> str: ...
def write_problem(problem: Problem, path: _Path) -> None: ...
def write_result(json: str, path: _Path) -> None: ...
def solve(problem: Problem, settings: _Keys, watcher: _Watcher | None) -> _Answer: ...
def top(count: int, problem: Problem, settings: _Keys, watcher: _Watcher | None) -> _Answer: ...
def sweep(problem: Problem, settings: _Keys, watcher: _Watcher | None) -> _Answer: ...
def command_line(arguments: list[str]) -> int: ...
