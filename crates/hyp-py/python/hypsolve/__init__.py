"""Chooses the subset with the best weighted sum of ratios, and proves it.

>>> import hypsolve
>>> problem = hypsolve.assortment([9, 4, 1], weights=[[1, 2, 3]], names=["cocoa", "coffee", "tea"], at_most=2)
>>> result = hypsolve.solve(problem)
>>> result.status, result.objective, result.selected_names
('optimal', 4.5, ['cocoa'])

`hypsolve.distributed` solves on a Dask cluster.
"""

from . import _native
from ._assortment import Assortment, Sales, assortment
from ._constraint import Constraint
from ._files import read, read_result, write
from ._location import Catchment, Location, decay, location
from ._problem import Problem
from ._progress import Progress
from ._result import Result
from ._solve import Interrupted, solve, sweep, top
from ._sweep import Sweep

__version__: str = _native.VERSION

HAS_HIGHS: bool = _native.HAS_HIGHS
"""Whether this build includes HiGHS, which `method="milp"` needs."""

__all__ = [
    "HAS_HIGHS",
    "Assortment",
    "Catchment",
    "Constraint",
    "Interrupted",
    "Location",
    "Problem",
    "Progress",
    "Result",
    "Sales",
    "Sweep",
    "assortment",
    "decay",
    "location",
    "read",
    "read_result",
    "solve",
    "sweep",
    "top",
    "write",
]

# Pickles and tracebacks name the public module, so that the private ones can change.
for _class in (Assortment, Catchment, Constraint, Interrupted, Location, Problem, Progress, Result, Sales, Sweep):
    _class.__module__ = __name__
