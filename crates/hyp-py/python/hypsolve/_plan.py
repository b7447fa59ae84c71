"""A decision with all that explains it."""

import json
import os
import warnings
from typing import Unpack

from . import _native
from ._assortment import Assortment
from ._location import Location
from ._model import Model
from ._problem import Problem
from ._progress import Watcher
from ._report import Report
from ._result import Result
from ._scalars import optional, real, whole, wrong_type
from ._settings import Settings, native_settings
from ._solve import Interrupted, with_defaults


class Plan(Report):
    """What `plan` found.

    Attributes:
        problem: The problem that was solved.
        result: The decision, and how far it is proved.
    """

    def __init__(self, views: "_native.Views", problem: Problem) -> None:
        super().__init__(views)
        self.problem, self.result = problem, Result._from_record(json.loads(views["solution"]), problem.variables)

    def save_csv(self, path: str | os.PathLike[str]) -> None:
        """Saves the rows of the table of products or sites that the decision is about, with their results."""
        if self._views["rows"] is None:
            raise ValueError("there are rows to save only for a decision on a model from tables")
        _native.write_frame(self._views["rows"], path, "rows.csv")

    def save_sites(self, path: str | os.PathLike[str]) -> None:
        """Saves every site with its demand: as GeoJSON if the name ends in `.geojson` or `.json`, or else as CSV."""
        self._save_layer("sites", path)

    def save_customers(self, path: str | os.PathLike[str]) -> None:
        """The same for the customers, with the share of each that is captured."""
        self._save_layer("customers", path)

    def _save_layer(self, name: str, path: str | os.PathLike[str]) -> None:
        frame = dict(self._views["tables"]).get(name)
        if frame is None:
            raise ValueError("only a location plan has places")
        _native.write_frame(frame, path, path)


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
        what_if: The most seconds for forcing each one in or out. The default is 10 for an assortment with no stores
            and no frontier, and otherwise 0.
        points: The most points of a frontier.
        settings: Those of `solve`. The time limit covers fitting, building and all the solves.

    Raises:
        Interrupted: On Ctrl-C, with the plan so far, once the model is built.
        TimeoutError: The time ran out before that.
    """
    native, chosen = _native_model(model), with_defaults(settings)
    if top is not None and sweep:
        raise ValueError("top: it cannot be combined with sweep")
    asked = {
        "top": None if top is None else whole("top", top, 1),
        "sweep": bool(sweep),
        "what_if": optional(real, "what_if", what_if),
        "points": whole("points", points, 2),
        "notes": model._notices if isinstance(model, Problem) else [],
    }
    watcher = Watcher(chosen["callback"], chosen["progress"])
    prepared = _native.prepare(native, asked, native_settings(None, chosen), watcher.if_needed())
    for note in prepared.notes[len(native.notes()) :]:
        warnings.warn(note, stacklevel=2)
    problem = model if isinstance(model, Problem) else Problem._wrap(prepared.problem())
    found, raised = _native.plan(prepared, asked, native_settings(problem, chosen), watcher.if_needed())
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
