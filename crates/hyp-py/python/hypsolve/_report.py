"""What a plan and a fit both offer: JSON, tables, text and a page."""

import json
import os
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any, Generic, TypeVar

from . import _native
from ._frames import frames

Native = TypeVar("Native", _native.Plan, _native.Estimate)


class Report(Generic[Native]):
    """`print` gives what the command prints, and a notebook shows the page."""

    _native: Native

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._native.json()))

    @cached_property
    def tables(self) -> dict[str, Any]:
        """Its tables by name, as pandas frames."""
        return frames(self._native.tables())

    def to_html(self) -> str:
        """The report, as one self-contained page."""
        return self._native.html()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Saves the JSON if the name ends in `.json`, and otherwise the page. A failure leaves an old file whole."""
        is_json = Path(path).suffix.lower() == ".json"
        _native.write_text(self._native.json() + "\n" if is_json else self.to_html(), path)

    def __repr__(self) -> str:
        return self._native.text().rstrip("\n")

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles stay out of the notebook's.
        style = "width: 100%; height: 44rem; border: 0; resize: vertical"
        return f'<iframe sandbox title="Report" style="{style}" srcdoc="{escape(self.to_html())}"></iframe>'
