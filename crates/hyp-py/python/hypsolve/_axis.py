"""Matches pandas labels, so that the order of a frame's rows and columns does not matter."""

from collections import Counter
from collections.abc import Hashable
from functools import cached_property

from . import _native
from ._scalars import is_whole, listed, whole


class Axis:
    """The variables or the ratios of a problem that is being built.

    The first argument along it fixes its size, and the first one with labels fixes the labels. pandas' default labels,
    0 and up, give way to any others, by position.
    """

    def __init__(self, kind: str, limit: int) -> None:
        self.kind = kind
        self.size = 0
        self._limit = limit
        self._is_sized = False
        self._labels: list[Hashable] | None = None

    @classmethod
    def of_variables(cls, kind: str, names: object = None) -> "Axis":
        axis = cls(kind, _native.MAX_VARIABLES)
        if names is not None:
            labels = listed("names", names, f"one name per {kind}")
            axis.align("names", len(labels), labels)
        return axis

    @classmethod
    def of_ratios(cls, kind: str) -> "Axis":
        return cls(kind, _native.MAX_RATIOS)

    def align(self, place: str, size: int, labels: list[Hashable] | None) -> list[int] | None:
        """The order in which to take an argument's entries, or None for the order that they have."""
        order = None if labels is None else self._order(place, labels)
        if size > self._limit:
            raise ValueError(f"{place}: {size} {self.kind}s are above the limit of {self._limit}")
        if self._is_sized and size != self.size:
            raise ValueError(f"{place}: expected {self.size} entries, one per {self.kind}, found {size}")
        self.size, self._is_sized = size, True
        return order

    def names(self) -> list[str] | None:
        if self._labels is None or _are_default(self._labels):
            return None
        return [str(label) for label in self._labels]

    def position(self, place: str, key: Hashable) -> int:
        """Finds a label. A whole number is a position, unless the labels are whole numbers themselves."""
        if is_whole(key) and not (self._labels and is_whole(self._labels[0])):
            return whole(place, key, most=self.size - 1)
        if key not in self._positions:
            raise ValueError(f"{place}: there is no {self.kind} {key!r}")
        return self._positions[key]

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        labels = self._labels or []
        return {key: position for position, label in enumerate(labels) for key in (str(label), label)}

    def _order(self, place: str, labels: list[Hashable]) -> list[int] | None:
        known = self._labels
        if known == labels:
            return None
        if known is not None and set(known) == set(labels):
            positions = self._distinct(place, labels)
            self._distinct(place, known)
            return [positions[label] for label in known]
        if known is None or _are_default(known):
            self._labels = labels
            self.__dict__.pop("_positions", None)
        elif not _are_default(labels):
            raise ValueError(f"{place}: {self._mismatch(known, labels)}")
        return None

    def _distinct(self, place: str, labels: list[Hashable]) -> dict[Hashable, int]:
        label, count = Counter(labels).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{place}: the labels cannot be matched, since {self.kind} {label!r} occurs {count} times")
        return {label: position for position, label in enumerate(labels)}

    def _mismatch(self, known: list[Hashable], labels: list[Hashable]) -> str:
        given, expected = set(labels), set(known)
        missing = [f"{self.kind} {label!r} is missing" for label in known if label not in given]
        unknown = [f"there is no {self.kind} {label!r}" for label in labels if label not in expected]
        return ", and ".join(missing[:1] + unknown[:1])


def _are_default(labels: list[Hashable]) -> bool:
    return all(label == position for position, label in enumerate(labels))
