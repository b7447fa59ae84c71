"""A question's keywords: their types, their help and their values, all from the native module's description."""

import inspect
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._frames import contents
from ._scalars import real, text, whole, wrong_type


@dataclass(frozen=True)
class Keyword:
    name: str
    help: str
    kind: str
    shape: str = "one"
    bare: list[str] | None = None
    is_required: bool = False
    aliases: Iterable[str] = ()

    def parameter(self, is_positional: bool) -> inspect.Parameter:
        shapes = {"one": "{0}", "list": "{0} | Iterable[{0}]", "mapping": "Mapping[str, {0}]"}
        annotation = shapes[self.shape].format(self.kind) + ("" if self.bare is None else " | bool")
        default: object = inspect.Parameter.empty if self.is_required else False if self.kind == "bool" else None
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD if is_positional else inspect.Parameter.KEYWORD_ONLY
        annotation += " | None" if default is None else ""
        return inspect.Parameter(self.name, kind, default=default, annotation=Annotation(annotation))

    def documentation(self) -> str:
        return textwrap.fill(f"{self.name}: {self.help}.", 116, initial_indent=" " * 4, subsequent_indent=" " * 8)

    def value(self, given: Any) -> object:
        """In plain types, or None for what is not given."""
        if self.bare is not None and isinstance(given, bool | np.bool_):
            return None if not given else self.bare if self.shape == "list" else self.bare[0]
        if self.shape == "mapping":
            if not isinstance(given, Mapping):
                raise wrong_type(self.name, "a mapping from columns", given)
            return [(text(self.name, key), self._one(value)) for key, value in given.items()]
        if self.shape == "list":
            is_many = isinstance(given, Iterable) and not isinstance(given, str | bytes)
            return [self._one(own) for own in (given if is_many else [given])]
        return self._one(given)

    def _one(self, given: Any) -> object:
        if self.kind == "Table":
            return contents(self.name, given)
        if self.kind == "bool":
            return bool(given)
        if self.kind == "int":
            return whole(self.name, given)
        is_number = isinstance(given, int | float | np.number | Decimal | Fraction)
        if self.kind == "float" or (is_number and self.kind in ("Share", "float | str")):
            return real(self.name, given)
        return text(self.name, given)


class Annotation(str):
    """A signature shows it without quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)
