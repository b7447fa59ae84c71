"""The assortment with the greatest expected revenue under a mixed logit model."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Csr, Floats, MatrixLike, dense, matrix, vector
from ._axis import Axis
from ._constraint import Constraints, cardinality, constraint_rows
from ._problem import Problem, Selection, positions
from ._scalars import optional, text


@dataclass(frozen=True, eq=False)
class Sales:
    """The expected purchases of one customer drawn at random.

    Attributes:
        revenue: The expected revenue.
        purchase_probabilities: For each product, the probability that it is bought.
        no_purchase_shares: For each segment, the share that buys nothing.
        segment_revenues: For each segment, the expected revenue per customer.
    """

    revenue: float
    purchase_probabilities: Floats
    no_purchase_shares: Floats
    segment_revenues: Floats


class Assortment(Problem):
    """A problem made by `assortment`: its variables are products and its ratios are segments."""

    _data: tuple[Floats, Floats | Csr, bool, Floats, Floats]

    def sales(self, offered: Selection) -> Sales:
        """What customers buy when these products are offered, whether or not that meets the limits."""
        revenue, columns = _native.Assortment(*self._data).sales(positions("offered", offered, self))
        return Sales(revenue, *columns)


def assortment(
    revenues: ArrayLike,
    weights: MatrixLike | None = None,
    *,
    utilities: ArrayLike | None = None,
    shares: ArrayLike = 1.0,
    no_purchase: ArrayLike | None = None,
    at_least: int | None = None,
    at_most: int | None = None,
    exactly: int | None = None,
    constraints: Constraints = (),
    keep: Iterable[Hashable] = (),
    drop: Iterable[Hashable] = (),
    names: Iterable[Hashable] | None = None,
    name: str | None = None,
) -> Assortment:
    """The problem of which products to offer, to maximise the expected revenue per customer.

    A customer buys an offered product, or nothing, with a probability in proportion to its weight in their segment.
    pandas objects are matched by their labels. The arguments from `at_least` on are those of `Problem`.

    Args:
        revenues: What one sale of each product brings.
        weights: Preference weights of 0 or more, with one row per segment and one column per product; dense or sparse.
        utilities: Instead of `weights`, their logarithms, of any size. Minus infinity marks a product never bought.
        shares: The segments' sizes, which are scaled to sum to 1.
        no_purchase: The weight of buying nothing, 1 by default; with `utilities` its utility, 0 by default. One number
            or one per segment.
    """
    if (weights is None) == (utilities is None):
        raise TypeError("give either weights or utilities")
    segments, products = Axis.of_ratios("segment"), Axis.of_variables("product", names)
    if utilities is None:
        preferences, neutral = matrix("weights", weights, segments, products), 1.0
    else:
        preferences, neutral = dense("utilities", utilities, segments, products), 0.0
    data = (
        vector("revenues", revenues, products),
        preferences,
        utilities is not None,
        vector("shares", shares, segments),
        vector("no_purchase", neutral if no_purchase is None else no_purchase, segments),
    )
    rows, counts = constraint_rows(products, constraints, keep, drop), cardinality(at_least, at_most, exactly)
    free = _native.Assortment(*data).problem()
    problem = Assortment._wrap(free.restricted(optional(text, "name", name), products.names(), counts, *rows))
    problem._data = data
    return problem
