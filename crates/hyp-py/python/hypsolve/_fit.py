"""Preferences from what customers did. The keywords are the options of `hyp fit`."""

import warnings
from typing import Unpack

from . import _native
from ._frames import Reading, Table, native_tables
from ._report import Report
from ._rules import Share, share
from ._scalars import optional
from ._settings import refuse_unknown
from ._tables import Coordinates, DecayKind, native_pull


class Fit(Report[_native.Estimate]):
    """A fit. `to_dict` has the estimates. For sales, `tables` has the `products` and `segments` of an assortment."""

    def __init__(self, native: _native.Estimate) -> None:
        self._native = native
        for note in self.to_dict().get("notes", []):
            warnings.warn(note, stacklevel=3)


def fit_visits(
    visits: Table,
    sites: Table,
    *,
    customers: Table | None = None,
    competitors: Table | None = None,
    decay: DecayKind | None = None,
    size_exponent: float | None = None,
    min_distance: float = 0.0,
    coordinates: Coordinates | None = None,
    **reading: Unpack[Reading],
) -> Fit:
    """Fits how a site's pull falls with distance and grows with size.

    Args:
        visits: `customer`, `site`, `time` and `visits`. With no `time`, coordinates give the distances.
        sites: A name and an attractiveness or size.
        customers: Their coordinates, if the visits have neither those nor times.
        competitors: More sites.
        decay: The default is the one that fits better.
        size_exponent: Holds the exponent on the size at this value.
        min_distance: Shorter distances count as this one.
        coordinates: What `x` and `y` are.
        reading: How to read the tables.
    """
    refuse_unknown(reading, Reading)
    tables = {"visits": visits, "customers": customers, "sites": sites, "competitors": competitors}
    pull = native_pull(decay, size_exponent, min_distance, coordinates)
    return Fit(_native.fit_visits(native_tables(tables, reading), pull))


def fit_sales(
    sales: Table,
    *,
    market_share: Share | None = None,
    visitors: Table | None = None,
    products: Table | None = None,
    **reading: Unpack[Reading],
) -> Fit:
    """Fits preference weights to what was sold while the range on offer changed.

    Args:
        sales: `period`, `product`, `units` and an optional `segment`. A product with no row was not offered.
        market_share: The share of customers who buy when every product is on offer.
        visitors: In its place, `period` and `visitors`.
        products: Lends the fitted table of products its rows and columns.
        reading: How to read the tables.
    """
    refuse_unknown(reading, Reading)
    tables = native_tables({"sales": sales, "visitors": visitors, "products": products}, reading)
    return Fit(_native.fit_sales(tables, optional(share, "market_share", market_share)))
