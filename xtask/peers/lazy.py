"""Gives SCIP a family of cuts that is too large to list."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from problem import Array, Indices
from pyscipopt import SCIP_RESULT, Conshdlr

# Just above SCIP's own, so that a cut which its LP holds is not found again.
TOLERANCE = 2e-6


class Cut(NamedTuple):
    """`coefficients @ point[columns] <= limit`."""

    columns: Indices
    coefficients: Array
    limit: float


# Takes a point and a tolerance, and gives cuts that the point breaks by more.
Separator = Callable[[Array, float], Iterable[Cut]]


def attach(model: Any, columns: list[Any], separator: Separator) -> None:
    handler = _Handler(columns, separator)
    model.includeConshdlr(handler, "lazy", "Lazy cuts", enfopriority=-1, chckpriority=-5_000_000, sepafreq=1)
    model.addPyCons(model.createCons(handler, "lazy"))
    # Neither can see the cuts.
    model.setParams({"misc/usesymmetry": 0, "constraints/components/maxprerounds": 0})


class _Handler(Conshdlr):  # type: ignore[misc]
    def __init__(self, columns: list[Any], separator: Separator) -> None:
        self.columns, self.separator = columns, separator

    def _cuts(self, solution: Any, tolerance: float) -> Iterable[Cut]:
        return self.separator(np.array([self.model.getSolVal(solution, column) for column in self.columns]), tolerance)

    def _separate(self, tolerance: float, otherwise: Any) -> dict[str, Any]:
        result = otherwise
        for cut in self._cuts(None, tolerance):
            row = self.model.createEmptyRowUnspec(lhs=None, rhs=cut.limit, local=False)
            self.model.cacheRowExtensions(row)
            for column, coefficient in zip(cut.columns.tolist(), cut.coefficients.tolist(), strict=True):
                self.model.addVarToRow(row, self.columns[column], coefficient)
            self.model.flushRowExtensions(row)
            is_infeasible = self.model.addCut(row, forcecut=True)
            self.model.releaseRow(row)
            if is_infeasible:
                return {"result": SCIP_RESULT.CUTOFF}
            result = SCIP_RESULT.SEPARATED
        return {"result": result}

    def conscheck(self, _constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        is_broken = any(True for _ in self._cuts(solution, TOLERANCE))
        return {"result": SCIP_RESULT.INFEASIBLE if is_broken else SCIP_RESULT.FEASIBLE}

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        return self._separate(TOLERANCE, SCIP_RESULT.FEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self._separate(100 * TOLERANCE, SCIP_RESULT.DIDNOTFIND)

    def conslock(self, _constraint: Any, kind: int, positive: int, negative: int) -> None:
        for column in self.columns:
            self.model.addVarLocksType(column, kind, positive + negative, positive + negative)
