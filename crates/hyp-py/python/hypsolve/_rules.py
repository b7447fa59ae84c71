"""The limits and goals of tables, named as on the command line."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypedDict

from ._frames import pairs
from ._scalars import listed, optional, real, text, whole

Share: TypeAlias = float | str
"""A number from 0 to 1, or text such as "40%"."""

Rule: TypeAlias = tuple[str, str, str]


class Limits(TypedDict, total=False):
    """Limits by column and by name.

    Attributes:
        max: The most that each numeric column may total, such as `{"space": 40}`.
        min: The least.
        max_per: The most to choose for each value of a column, `{"brand": 3}`, or for one, `{"brand:Acme": 1}`.
        min_per: The fewest.
        min_share: The least share of customers who buy or are captured.
        min_share_per: The same for each value of a column of the segments or the customers, or for one value.
        keep: Names that are forced in.
        drop: Names that are forced out.
    """

    max: Mapping[str, float]
    min: Mapping[str, float]
    max_per: Mapping[str, int]
    min_per: Mapping[str, int]
    min_share: Share | None
    min_share_per: Mapping[str, Share]
    keep: Iterable[str]
    drop: Iterable[str]


class Goals(TypedDict, total=False):
    """What to choose for, if not the most revenue or demand.

    Attributes:
        target_share: Asks for the fewest that reach this share.
        cost: Makes that the cheapest by this column.
        fixed_cost: Asks for the most profit, with this cost for each one chosen: an amount or a column.
        unit_value: For profit, what a unit of demand is worth or, for products, the number of customers.
        scenarios: Columns of the segments' shares or the customers' demand, for the best worst case.
        frontier: True for the usual trade-off, or one or two of "revenue" or "demand", "share", "profit", "count" and
            a column of costs.
    """

    target_share: Share | None
    cost: str | None
    fixed_cost: float | str | None
    unit_value: float | None
    scenarios: Iterable[str]
    frontier: bool | Iterable[str]


def share(place: str, value: object) -> str:
    """The native module reads it, as the command line does."""
    return value if isinstance(value, str) else repr(real(place, value))


def count(keyword: str, place: str, value: int | None) -> list[Rule]:
    return [] if value is None else [(keyword, "", str(whole(place, value)))]


def totals(keyword: str, place: str, given: object) -> list[Rule]:
    return [(keyword, column, repr(real(place, value))) for column, value in pairs(place, given)]


def native_rules(limits: Limits) -> list[Rule]:
    given: dict[str, Any] = {key: value for key, value in limits.items() if value is not None}
    rules = [rule for key in ("max", "min") for rule in totals(key, key, given.get(key, {}))]
    for key in ("max_per", "min_per"):
        rules += [(key, column, str(whole(key, most))) for column, most in pairs(key, given.get(key, {}))]
    if "min_share" in given:
        rules.append(("min_share", "", share("min_share", given["min_share"])))
    key = "min_share_per"
    rules += [(key, column, share(key, floor)) for column, floor in pairs(key, given.get(key, {}))]
    return rules + [(key, name, "") for key in ("keep", "drop") for name in _words(key, given.get(key, ()))]


def native_goals(goals: Goals) -> dict[str, object]:
    fixed_cost, frontier = goals.get("fixed_cost"), goals.get("frontier", False)
    return {
        "target_share": optional(share, "target_share", goals.get("target_share")),
        "cost": optional(text, "cost", goals.get("cost")),
        "fixed_cost": None if isinstance(fixed_cost, str) else optional(real, "fixed_cost", fixed_cost),
        "fixed_cost_column": fixed_cost if isinstance(fixed_cost, str) else None,
        "unit_value": optional(real, "unit_value", goals.get("unit_value")),
        "scenarios": _words("scenarios", goals.get("scenarios", ())),
        "frontier": [] if frontier is True else _words("frontier", frontier) if frontier else None,
    }


def _words(place: str, given: object) -> list[str]:
    return (
        [given] if isinstance(given, str) else [text(place, word) for word in listed(place, given, "a list of names")]
    )
