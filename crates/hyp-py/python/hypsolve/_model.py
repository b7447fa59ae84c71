"""What a question's tables make: a model to plan, or a fit."""

import warnings
from functools import cached_property
from typing import Any, Self

from . import _native
from ._problem import Problem
from ._progress import Watcher
from ._report import Report
from ._settings import native_settings
from ._solve import with_defaults

NOTHING_ASKED: dict[str, object] = {"top": None, "sweep": False, "what_if": None, "points": None, "notes": []}


def _settings(**given: Any) -> dict[str, object]:
    return native_settings(None, with_defaults({"time_limit": None} | given))


class Model:
    """What was read from tables, ready for `plan`. It keeps their bytes, and so pickles without the files."""

    def __init__(self, question: str, keywords: dict[str, object]) -> None:
        self._question = question, keywords
        self._native: _native.Model = _native.read(question, keywords, _settings())

    @classmethod
    def _from_question(cls, question: str, keywords: dict[str, object]) -> Self:
        model = cls(question, keywords)
        for note in model._native.notes():
            warnings.warn(note, stacklevel=3)
        return model

    @cached_property
    def problem(self) -> Problem:
        """The problem that `plan` solves."""
        return Problem._wrap(_native.prepare(self._native, NOTHING_ASKED, _settings(), None).problem())

    def __reduce__(self) -> tuple[type[Self], tuple[str, dict[str, object]]]:
        return type(self), self._question

    def __repr__(self) -> str:
        return f"<Model from {self._question[0]}>"


class Fit(Report):
    """A fit. `to_dict` has the estimates. For sales, `tables` has the `products` and `segments` of an assortment."""

    @classmethod
    def _from_question(cls, question: str, keywords: dict[str, Any]) -> Self:
        settings = _settings(**{key: keywords.pop(key) for key in ("time_limit", "threads") if key in keywords})
        watcher = Watcher(None, keywords.pop("progress", False))
        fit = cls(_native.fit(_native.read(question, keywords, settings), settings, watcher.if_needed()))
        watcher.finish()
        for note in fit.to_dict().get("notes", []):
            warnings.warn(note, stacklevel=3)
        return fit
