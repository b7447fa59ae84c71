"""Models from a planner's own tables. The keywords are the options of `hyp assort`, `locate` and `conjoint`."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, Unpack

import numpy as np

from . import _native
from ._frames import Reading, Table, native_tables
from ._problem import Problem
from ._rules import Goals, Limits, Share, count, native_goals, native_rules, share, totals
from ._scalars import listed, optional, real, text, whole
from ._settings import refuse_unknown

DecayKind: TypeAlias = Literal["exponential", "power"]
Coordinates: TypeAlias = Literal["degrees", "plane"]


class StudyOptions(Limits, Reading, total=False):
    """The limits, and how to read the tables."""


class Options(StudyOptions, Goals, total=False):
    """The same with the goals."""


class Model:
    """What was read from tables, ready for `plan`. What was assumed gives a warning, and is in the plan's notes."""

    def __init__(self, native: _native.Model) -> None:
        self._native = native
        for notice in native.notices():
            warnings.warn(notice, stacklevel=3)

    @property
    def problem(self) -> Problem:
        """The problem that `plan` solves."""
        return Problem._wrap(self._native.problem())

    def __repr__(self) -> str:
        return f"<Model of {self.problem!r}>"


def read_assortment(
    products: Table,
    segments: Table | None = None,
    *,
    sales: Table | None = None,
    market_share: Share | None = None,
    visitors: Table | None = None,
    stores: Table | None = None,
    utilities: bool = False,
    current: str | None = None,
    one_price: str | bool = False,
    max_products: int | None = None,
    min_products: int | None = None,
    max_per_store: int | None = None,
    store_max: Mapping[str, float] | None = None,
    **options: Unpack[Options],
) -> Model:
    """Which products to offer.

    Args:
        products: `product`, `revenue`, and one column of preference weights per segment.
        segments: `segment`, `share` and `no_purchase`. The weights may be here instead, in one column per product.
        sales: In place of the segments, `period`, `product`, `units` and an optional `segment`, which are fitted.
        market_share: With sales, the share of customers who buy when every product is on offer.
        visitors: In its place, `period` and `visitors`.
        stores: `store` and one column of customers per segment, for one range that they share.
        utilities: Whether the preferences are utilities.
        current: The column that marks today's assortment.
        one_price: Rows with one product name are its candidate prices, in this column; True is "price".
        max_products: The most to offer.
        min_products: The fewest.
        max_per_store: The most in each store.
        store_max: The most that each numeric column may total in each store.
        options: Further limits, the goal, and how to read the tables.
    """
    refuse_unknown(options, Options)
    if (segments is None) == (sales is None):
        raise TypeError("give either segments or sales")
    if sales is None and (market_share is not None or visitors is not None):
        raise TypeError("market_share and visitors need sales")
    tables = {"products": products, "segments": segments, "sales": sales, "visitors": visitors, "stores": stores}
    counts = count("at_most", "max_products", max_products) + count("at_least", "min_products", min_products)
    given = {
        "rules": counts + native_rules(options),
        "store_rules": count("at_most", "max_per_store", max_per_store) + totals("max", "store_max", store_max or {}),
        "goals": native_goals(options),
        "utilities": bool(utilities),
        "one_price": "price" if one_price is True else optional(text, "one_price", one_price or None),
        "current": optional(text, "current", current),
        "market_share": optional(share, "market_share", market_share),
    }
    return Model(_native.read_assortment(native_tables(tables, options), given))


def read_location(
    customers: Table,
    sites: Table,
    competitors: Table,
    *,
    travel_times: Table | None = None,
    missing_trips: Literal["error", "unreachable"] = "error",
    visits: Table | None = None,
    decay: DecayKind | None = None,
    beta: float | Iterable[float] = (),
    size_exponent: float | None = None,
    min_distance: float = 0.0,
    coordinates: Coordinates | None = None,
    max_pulls: int | None = None,
    open: int | None = None,
    max_open: int | None = None,
    budget: float | None = None,
    **options: Unpack[Options],
) -> Model:
    """Which sites to open. A GeoDataFrame's geometry gives its coordinates, in the first one's reference system.

    Args:
        customers: A name, `demand`, and `x`, `y` or `lat`, `lon`.
        sites: The same without demand, and optionally `attractiveness`, `cost`, and `open` for those already open.
        competitors: The same, with an optional `attractiveness`.
        travel_times: Times that replace the coordinates: a matrix, or `customer`, `site` and `time`.
        missing_trips: What a gap in the travel times means.
        visits: `customer`, `site` and `visits`, to which the decay and the size exponent are fitted.
        decay: How a site's pull falls. The default is exponential, or the better fit to the visits.
        beta: How fast it falls: 1 by default, or 2 under power decay. Several values are scenarios.
        size_exponent: The exponent on the attractiveness: 1 by default, or fitted to the visits.
        min_distance: Shorter distances count as this one.
        coordinates: What `x` and `y` are.
        max_pulls: Condenses a market of more customer and site pairs to this many.
        open: Exactly how many new sites to open.
        max_open: The most.
        budget: The most that their `cost` may total.
        options: Further limits, the goal, and how to read the tables.
    """
    refuse_unknown(options, Options)
    places = {"customers": customers, "sites": sites, "competitors": competitors}
    counts = count("exactly", "open", open) + count("at_most", "max_open", max_open)
    betas = [beta] if np.isscalar(beta) else listed("beta", beta, "a number or a list")
    given = {
        "rules": counts + totals("max", "budget", {} if budget is None else {"cost": budget}) + native_rules(options),
        "goals": native_goals(options),
        "pull": native_pull(decay, size_exponent, min_distance, coordinates),
        "betas": [real("beta", own) for own in betas],
        "missing_trips": text("missing_trips", missing_trips),
        "max_pulls": None if max_pulls is None else whole("max_pulls", max_pulls, 1),
    }
    tables = native_tables(places | {"travel_times": travel_times, "visits": visits}, options)
    return Model(_native.read_location(tables, given))


def read_conjoint(
    part_worths: Table,
    levels: Table,
    *,
    products: int,
    forbidden: Table | None = None,
    rivals: Table | None = None,
    goal: Literal["share", "profit"] = "share",
    base_price: float = 0.0,
    base_cost: float = 0.0,
    frontier: bool = False,
    **options: Unpack[StudyOptions],
) -> Model:
    """Which line of products to design.

    Args:
        part_worths: A row per respondent and a column per level, and optionally `none` and `weight`.
        levels: `attribute` and `level`, and optionally `price` and `cost`.
        products: The most products in the line.
        forbidden: Levels that may not be combined, in a column per attribute. An empty cell is any level.
        rivals: The products that are on the market in any case, in a column per attribute.
        goal: What to maximise.
        base_price: Added to the prices of a product's levels.
        base_cost: Added to their costs.
        frontier: Whether to list the trade-off between share and profit.
        options: Further limits, and how to read the tables.
    """
    refuse_unknown(options, StudyOptions)
    tables = {"part_worths": part_worths, "levels": levels, "forbidden": forbidden, "rivals": rivals}
    given = {
        "rules": count("at_most", "products", whole("products", products)) + native_rules(options),
        "goal": text("goal", goal),
        "base_price": real("base_price", base_price),
        "base_cost": real("base_cost", base_cost),
        "frontier": bool(frontier),
    }
    return Model(_native.read_conjoint(native_tables(tables, options), given))


def native_pull(
    decay: DecayKind | None, size_exponent: float | None, min_distance: float, coordinates: Coordinates | None
) -> dict[str, object]:
    return {
        "decay": optional(text, "decay", decay),
        "size_exponent": optional(real, "size_exponent", size_exponent),
        "min_distance": real("min_distance", min_distance),
        "coordinates": optional(text, "coordinates", coordinates),
    }
