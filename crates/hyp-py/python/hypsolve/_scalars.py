"""Checks of single arguments. Each error begins with `place`, the argument's name."""

import numbers
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeVar

T = TypeVar("T")


def wrong_type(place: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{place}: expected {expected}, found {type(value).__name__}")


def is_whole(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def whole(place: str, value: Any, least: int = 0, most: int = 2**64 - 1) -> int:
    if not is_whole(value):
        raise wrong_type(place, "a whole number", value)
    if value < least:
        raise ValueError(f"{place}: {value} is below {least}")
    if value > most:
        raise ValueError(f"{place}: the number is above the limit of {most}")
    return int(value)


def real(place: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise wrong_type(place, "a number", value)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{place}: the number is too large for a float") from None


def text(place: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(place, "a string", value)
    return value


def listed(place: str, values: object, expected: str) -> list[Any]:
    """The items of a collection. A string is refused, since its letters are never what was meant."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise wrong_type(place, expected, values)
    return list(values)


def optional(check: Callable[[str, Any], T], place: str, value: object) -> T | None:
    return None if value is None else check(place, value)
