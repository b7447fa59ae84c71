"""What a plan and a fit both offer: JSON, tables, text and a page."""

import json
import os
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from . import _native


class Report:
    """`print` gives what the command prints, and a notebook shows the page."""

    def __init__(self, views: "_native.Views") -> None:
        self._views = views

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._views["json"]))

    @cached_property
    def tables(self) -> dict[str, Any]:
        """Its tables by name, as pandas frames."""
        pandas = import_module("pandas")
        return {name: pandas.DataFrame(dict(json.loads(frame)["columns"])) for name, frame in self._views["tables"]}

    def to_html(self) -> str:
        """The report, as one self-contained page."""
        return self._views["html"]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Saves the JSON if the name ends in `.json`, and otherwise the page. A failure leaves an old file whole."""
        is_json = Path(path).suffix.lower() == ".json"
        _native.write_text(self._views["json"] + "\n" if is_json else self.to_html(), path)

    def __repr__(self) -> str:
        return self._views["text"].rstrip("\n")

    def _repr_html_(self) -> str:
        return _native.framed(self.to_html())
