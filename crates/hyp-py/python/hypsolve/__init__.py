"""Chooses the subset with the best weighted sum of ratios, and proves it.

>>> import hypsolve
>>> problem = hypsolve.assortment([9, 4, 1], weights=[[1, 2, 3]], names=["cocoa", "coffee", "tea"], at_most=2)
>>> result = hypsolve.solve(problem)
>>> result.status, result.objective, result.selected_names
('optimal', 4.5, ['cocoa'])

`hypsolve.distributed` solves on a Dask cluster. Importing this package also makes Pyomo's `SolverFactory("hyp")` work.
"""

from . import _native, _plugins
from ._assortment import Assortment, Sales, assortment
from ._check import Findings, check
from ._constraint import Constraint, RatioConstraint
from ._files import read, read_result, write
from ._location import Catchment, Location, decay, location
from ._model import Fit, Model
from ._plan import Plan, plan
from ._problem import Problem, worst_case
from ._progress import Progress
from ._questions import fit_sales, fit_visits, read_assortment, read_conjoint, read_location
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
    "Findings",
    "Fit",
    "Interrupted",
    "Location",
    "Model",
    "Plan",
    "Problem",
    "Progress",
    "RatioConstraint",
    "Result",
    "Sales",
    "Sweep",
    "assortment",
    "check",
    "decay",
    "fit_sales",
    "fit_visits",
    "location",
    "plan",
    "read",
    "read_assortment",
    "read_conjoint",
    "read_location",
    "read_result",
    "solve",
    "sweep",
    "top",
    "worst_case",
    "write",
]

# Pickles and tracebacks name the public module, so that the private ones can change.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__

_plugins.install()
