"""A decision with all that explains it."""

import json
import os
from typing import Unpack

from . import _native
from ._assortment import Assortment
from ._location import Location
from ._problem import Problem
from ._progress import Watcher
from ._report import Report
from ._result import Result
from ._scalars import optional, real, whole, wrong_type
from ._settings import Settings, native_settings
from ._solve import Interrupted, with_defaults
from ._tables import Model


class Plan(Report[_native.Plan]):
    """What `plan` found.

    Attributes:
        problem: The problem that was solved.
        result: The decision, and how far it is proved.
    """

    def __init__(self, native: _native.Plan, problem: Problem) -> None:
        self._native, self.problem = native, problem
        self.result = Result._from_record(json.loads(native.solution()), problem.variables)

    def save_csv(self, path: str | os.PathLike[str]) -> None:
        """Saves the chosen rows of the table of products or sites, with their results."""
        self._native.write_rows(path)

    def save_sites(self, path: str | os.PathLike[str]) -> None:
        """Saves every site with its demand: as GeoJSON if the name ends in `.geojson` or `.json`, or else as CSV."""
        self._native.write_layer(True, path)

    def save_customers(self, path: str | os.PathLike[str]) -> None:
        """The same for the customers, with the share of each that is captured."""
        self._native.write_layer(False, path)


def plan(
    model: Model | Problem,
    *,
    top: int | None = None,
    sweep: bool = False,
    what_if: float | None = None,
    points: int = 20,
    **settings: Unpack[Settings],
) -> Plan:
    """Solves a model, and explains the decision or why there is none.

    Args:
        model: A `Model` from tables, what `assortment` or `location` made, or any problem.
        top: Also lists so many of the best selections.
        sweep: Also finds the best of each size.
        what_if: The most seconds for forcing each product of an assortment in or out. The default is 10, and 0 with a
            frontier or for a conjoint study.
        points: The most points of a frontier.
        settings: Those of `solve`. All the solves share the time limit.

    Raises:
        Interrupted: On Ctrl-C, with the plan so far.
    """
    native, chosen = _native_model(model), with_defaults(settings)
    if top is not None and sweep:
        raise ValueError("top: it cannot be combined with sweep")
    problem = model.problem if isinstance(model, Model) else model
    asked = {
        "top": None if top is None else whole("top", top, 1),
        "sweep": bool(sweep),
        "what_if": optional(real, "what_if", what_if),
        "points": whole("points", points, 2),
        "notes": problem._notices,
    }
    watcher = Watcher(chosen["callback"], chosen["progress"])
    found, raised = _native.plan(
        native, asked, native_settings(problem, chosen), watcher if watcher.is_needed else None
    )
    watcher.finish()
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(Plan(found, problem)) from None
    if raised is not None:
        raise raised
    return Plan(found, problem)


def _native_model(model: object) -> _native.Model:
    if isinstance(model, Model):
        return model._native
    if isinstance(model, Assortment):
        return _native.Assortment(*model._data, model._native).model()
    if isinstance(model, Location):
        return _native.Location(*model._data, model._native).model()
    if isinstance(model, Problem):
        return _native.Model(model._native)
    raise wrong_type("model", "a hypsolve.Model or Problem", model)
