"""The sites that capture the most demand."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, dense, is_pandas, vector
from ._axis import Axis
from ._constraint import Constraints, cardinality, constraint_rows
from ._problem import Problem, Selection, positions
from ._scalars import optional, real, text


@dataclass(frozen=True, eq=False)
class Catchment:
    """Where the demand goes.

    Attributes:
        captured: The demand at the new and the existing sites together, which is the objective.
        candidates: The demand at each candidate site.
        existing: The demand at each own site that was already open.
        competitors: The demand at each competitor.
        customer_shares: For each customer, the share of its demand that is captured.
    """

    captured: float
    candidates: Floats
    existing: Floats
    competitors: Floats
    customer_shares: Floats


class Location(Problem):
    """A problem made by `location`: its variables are candidate sites and its ratios are customers."""

    _data: tuple[Floats, Floats, Floats, Floats]

    def catchment(self, opened: Selection) -> Catchment:
        """Where the demand goes when these candidates are opened, whether or not that meets the limits."""
        captured, columns = _native.Location(*self._data).catchment(positions("opened", opened, self))
        return Catchment(captured, *columns)


def location(
    demand: ArrayLike,
    utilities: ArrayLike,
    competitors: ArrayLike,
    *,
    existing: ArrayLike | None = None,
    at_least: int | None = None,
    at_most: int | None = None,
    exactly: int | None = None,
    constraints: Constraints = (),
    keep: Iterable[Hashable] = (),
    drop: Iterable[Hashable] = (),
    names: Iterable[Hashable] | None = None,
    name: str | None = None,
) -> Location:
    """The problem of which sites to open, to capture the most demand.

    Each customer splits its demand among all open sites in proportion to the exponentials of their utilities.
    pandas objects are matched by their labels. The arguments from `at_least` on are those of `Problem`.

    Args:
        demand: Each customer's demand.
        utilities: One row per customer and one column per candidate site. Minus infinity marks a site out of reach.
            `decay` computes them from distances.
        competitors: The utilities of the competitors' sites, with one row per customer.
        existing: The utilities of the own sites that are already open, with one row per customer. No limit counts them.
    """
    customers, sites = Axis.of_ratios("customer"), Axis.of_variables("site", names)
    candidates = dense("utilities", utilities, customers, sites)
    existing = np.empty((customers.size, 0)) if existing is None else existing
    data = (
        vector("demand", demand, customers),
        candidates,
        dense("competitors", competitors, customers, Axis.of_variables("competitor"), flat_is_column=True),
        dense("existing", existing, customers, Axis.of_variables("existing site"), flat_is_column=True),
    )
    rows, counts = constraint_rows(sites, constraints, keep, drop), cardinality(at_least, at_most, exactly)
    free = _native.Location(*data).problem()
    problem = Location._wrap(free.restricted(optional(text, "name", name), sites.names(), counts, *rows))
    problem._data = data
    return problem


def decay(
    distances: ArrayLike,
    beta: float,
    *,
    kind: Literal["exponential", "power"] = "exponential",
    attractiveness: ArrayLike = 1.0,
) -> Any:
    """Utilities for `location`: an array, or a frame with the labels of `distances`.

    Args:
        distances: Distances or travel times, with one row per customer and one column per site. Infinity marks a site
            out of reach.
        beta: How fast a site's pull falls.
        kind: The pull at distance d is `exp(-beta * d)` if "exponential", and `d ** -beta` if "power" (Huff's model).
        attractiveness: A factor on the pull, one number or one per site.
    """
    sites = Axis.of_variables("site")
    table = dense("distances", distances, Axis.of_ratios("customer"), sites, flat_is_column=True)
    appeal = vector("attractiveness", attractiveness, sites)
    utilities = _native.decay(table, text("kind", kind), real("beta", beta), appeal).reshape(np.shape(distances))
    labelled: Any = distances
    return type(labelled)(utilities, *labelled.axes) if is_pandas(labelled) else utilities
