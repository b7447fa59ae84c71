"""The problem to solve."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import MatrixLike, is_pandas, vector
from ._axis import Axis
from ._constraint import Constraints, RatioConstraint, cardinality, constraint_rows, unrestricted
from ._native import Problem as NativeProblem
from ._result import Result
from ._scalars import listed, optional, text, whole, wrong_type

Selection: TypeAlias = Result | Iterable[int] | Iterable[str] | Iterable[bool]


class Problem:
    """Maximises or minimises `sum(weights * (a0 + A @ x) / (b0 + B @ x))` over binary `x`.

    A problem copies its data and never changes.

    >>> problem = Problem([1, 0, 0, 0], [1, 2, -3, -4], sense="min", numerator_constants=1, denominator_constants=8)
    >>> problem.evaluate([1])
    0.1

    Args:
        numerators: `A`, with one row per ratio and one column per variable: an array of any real dtype, a SciPy sparse
            matrix or a pandas frame. pandas objects are matched by their labels.
        denominators: `B`, of the same shape.
        sense: "max" or "min".
        numerator_constants: `a0`, one number or one per ratio.
        denominator_constants: `b0`, likewise.
        weights: Each ratio's factor, likewise.
        at_least: The fewest variables to select.
        at_most: The most variables to select.
        exactly: Both at once.
        constraints: Any number of `Constraint` and `RatioConstraint`.
        keep: Variables that must be selected, by label or position.
        drop: Variables that must not be.
        names: One name per variable. The default is a frame's column labels.
        name: The problem's name.
        denominator_rule: A selection is feasible only if every denominator is "positive", or "nonzero".

    Raises:
        TypeError: An argument does not hold real numbers.
        ValueError: Shapes or labels disagree, or a number is not finite.
    """

    _native: NativeProblem
    # What was noticed in the file that it was read from.
    _notices: tuple[str, ...] = ()

    def __init__(
        self,
        numerators: MatrixLike,
        denominators: MatrixLike,
        *,
        sense: Literal["max", "min"],
        numerator_constants: ArrayLike = 0.0,
        denominator_constants: ArrayLike = 0.0,
        weights: ArrayLike = 1.0,
        at_least: int | None = None,
        at_most: int | None = None,
        exactly: int | None = None,
        constraints: Constraints = (),
        keep: Iterable[Hashable] = (),
        drop: Iterable[Hashable] = (),
        names: Iterable[Hashable] | None = None,
        name: str | None = None,
        denominator_rule: Literal["positive", "nonzero"] = "positive",
    ) -> None:
        variables = Axis.of_variables("variable", names)
        objective = RatioConstraint(
            numerators,
            denominators,
            numerator_constants=numerator_constants,
            denominator_constants=denominator_constants,
            weights=weights,
        )
        free = unrestricted(objective, variables, sense, denominator_rule)
        rows = constraint_rows(variables, constraints, keep, drop)
        counts = cardinality(at_least, at_most, exactly)
        self._native = free.restricted(optional(text, "name", name), variables.names(), counts, *rows)

    @classmethod
    def _wrap(cls, native: NativeProblem) -> Self:
        problem = cls.__new__(cls)
        problem._native = native
        return problem

    @property
    def name(self) -> str | None:
        """The problem's name."""
        return self._native.name

    @property
    def sense(self) -> Literal["max", "min"]:
        """The direction of optimisation."""
        return "max" if self._native.maximizes else "min"

    @property
    def variables(self) -> int:
        """The number of variables."""
        return self._native.variables

    @property
    def ratios(self) -> int:
        """The number of ratios in the objective. For a worst case, those of all its scenarios."""
        return self._native.ratios

    @property
    def constraints(self) -> int:
        """The number of linear constraints."""
        return self._native.constraints

    @property
    def scenarios(self) -> int:
        """The number of sums whose worst is the objective, or 0 if that is one sum."""
        return self._native.scenarios

    @property
    def ratio_constraints(self) -> int:
        """The number of constraints on sums of ratios."""
        return self._native.ratio_constraints

    @property
    def names(self) -> list[str] | None:
        """The variables' names."""
        return self._native.names

    @property
    def cardinality(self) -> tuple[int, int]:
        """The fewest and the most variables that may be selected."""
        return self._native.cardinality

    def evaluate(self, selection: Selection) -> float:
        """The objective of a selection: positions, names, a boolean mask or a result.

        Raises:
            ValueError: The selection is not feasible. The message names the rule that it breaks.
        """
        return self._native.evaluate(positions("selection", selection, self))

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Problem) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.name, self.variables, self.ratios))

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        objective = f"scenarios={self.scenarios}" if self.scenarios else f"ratios={self.ratios}"
        sizes = f"variables={self.variables}, {objective}, constraints={self.constraints}"
        sizes += f", ratio_constraints={self.ratio_constraints}" if self.ratio_constraints else ""
        return f"<{type(self).__name__}{name}: {self.sense}, {sizes}, cardinality={self.cardinality}>"

    # A pickle holds `hyp/1`, which keeps every bit and which later releases read.
    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_native": self._native.to_json()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=NativeProblem.from_json(state["_native"]))


def worst_case(scenarios: Iterable[Problem] | Mapping[str, Problem]) -> Problem:
    """The problem whose objective is the worst of these problems' own. The constraints of all of them hold.

    They must have the same variables, sense and denominator rule. A mapping names the scenarios.
    """
    named: list[tuple[str | None, object]]
    if isinstance(scenarios, Mapping):
        named = [(str(name), own) for name, own in scenarios.items()]
    else:
        named = [(None, own) for own in listed("scenarios", scenarios, "a list or a mapping of problems")]
    return Problem._wrap(NativeProblem.worst_of([(name, checked(own)._native) for name, own in named]))


def checked(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise wrong_type("problem", "a hypsolve.Problem", problem)
    return problem


def positions(place: str, selection: Any, problem: Problem) -> list[int]:
    """The positions of the selected variables."""
    if isinstance(selection, Result):
        if selection.selected is None:
            raise ValueError(f"{place}: the result is {selection.status} and holds no selection")
        has_names = selection.selected_names is not None and problem.names is not None
        selection = selection.selected_names if has_names else selection.selected
    items = listed(place, selection, "positions, names, a boolean mask or a result")
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        return _masked(place, selection, items, problem)
    if not any(isinstance(item, str) for item in items):
        # With two variables, [0, 1] could be a mask or positions. So numbers are never taken for a mask.
        if len(items) == problem.variables > 2 and all(np.isscalar(item) and item in (0, 1) for item in items):
            raise TypeError(f"{place}: numbers are positions; convert a mask of zeros and ones with .astype(bool)")
        return [whole(place, item) for item in items]
    variables = Axis.of_variables("variable", problem.names)
    return [variables.position(place, text(place, item)) for item in items]


def start_positions(selection: Any, problem: Problem) -> list[int]:
    """Like `positions`, without the names that an edit has taken from the problem. Some name must be left."""
    names = selection.selected_names if isinstance(selection, Result) else None
    if isinstance(selection, list | tuple | set) and all(isinstance(item, str) for item in selection):
        names = list(selection)
    known = set(problem.names or ()) if names else set()
    kept, gone = [name for name in names or () if name in known], [name for name in names or () if name not in known]
    if not (kept and gone):
        return positions("start", selection, problem)
    more = f" and {len(gone) - 1} more" if len(gone) > 1 else ""
    warnings.warn(f"the start goes without {gone[0]!r}{more}, which the problem does not have", stacklevel=2)
    return positions("start", kept, problem)


def _masked(place: str, selection: Any, flags: list[bool], problem: Problem) -> list[int]:
    variables = Axis.of_variables("variable", problem.names or range(problem.variables))
    if is_pandas(selection) and problem.names and selection.index.tolist() != list(range(len(flags))):
        selection = selection.rename(str)
    mask = vector(place, selection if is_pandas(selection) else flags, variables)
    return list(np.flatnonzero(mask).tolist())
