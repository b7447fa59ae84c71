"""Maximum capture by branch and cut, with tangents and submodular cuts.

Ljubić and Moreno (2018) combine the two families. Where a customer considers only its k strongest open sites, its own
variables are projected out, as by Chen et al. (2024).
"""

import math
import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import lazy
import modelling
import numpy as np
from problem import Array, Indices, Problem, Ratio, RefusalError, Row
from scip import Formulation


@dataclass(frozen=True)
class Market:
    """One row per customer, with its sites by falling pull. Its share is u / (1 + u), for the sum u of its pulls."""

    demands: Array
    pulls: Array
    sites: Indices
    visits: Indices
    considered: Array

    def used(self, ordered: Array) -> Array:
        """The part of each site that counts, given how far it is open."""
        before = np.cumsum(ordered, axis=1) - ordered
        used: Array = np.clip(self.considered[:, None] - before, 0, ordered)
        return used


def build(problem: Problem) -> Formulation:
    customers = [ratio for ratio in problem.ratios if not modelling.is_linear(ratio)]
    if not customers or not all(map(_is_share, customers)):
        raise RefusalError("not maximum capture")
    site_of, considered, rows = _links(problem, customers)
    sites = [variable for variable in range(problem.variables) if variable not in site_of]
    place = {site: index for index, site in enumerate(sites)}
    place |= {visit: place[site] for visit, site in site_of.items()}
    market = _market(customers, place, len(sites), considered)

    model, x = modelling.choices(problem, rows, sites)
    shares = [model.addVar(ub=1) for _ in customers]
    costs = (modelling.linear_gain(ratio, x) for ratio in problem.ratios if modelling.is_linear(ratio))
    modelling.maximise(model, problem, [*costs, *map(operator.mul, shares, market.demands.tolist())])
    lazy.attach(model, [*x.values(), *shares], partial(_separate, market))

    def with_visits(selected: list[int]) -> list[int]:
        visits = market.visits[market.used(np.isin(sites, selected)[market.sites].astype(float)) * market.pulls > 0]
        return sorted({*selected, *visits.tolist()})

    return Formulation(model, with_visits)


def _is_share(ratio: Ratio) -> bool:
    if ratio.a0 or ratio.b0 <= 0 or np.any(ratio.b <= 0):
        return False
    scale = ratio.a[0] / ratio.b[0]
    return ratio.weight * scale > 0 and np.allclose(ratio.a, scale * ratio.b, rtol=1e-12, atol=0)


def _links(problem: Problem, customers: list[Ratio]) -> tuple[dict[int, int], Array, list[Row]]:
    """The site of each customer's own variable, how many each customer considers, and the rows that are left."""
    owner = {variable: index for index, ratio in enumerate(customers) for variable in ratio.variables.tolist()}
    considered = np.full(len(customers), math.inf)
    if len(owner) < sum(len(ratio.variables) for ratio in customers):
        return {}, considered, problem.rows
    site_of, rows = {}, []
    for row in problem.rows:
        variables = row.form.variables.tolist()
        owners = {owner.get(variable) for variable in variables}
        terms = sorted(zip(row.form.coefficients.tolist(), variables, strict=True))
        is_link = [value for value, _ in terms] == [-1, 1] and row.lower <= -1 and row.upper == 0
        if owners <= {None}:
            rows.append(row)
        elif is_link and terms[0][1] not in owner and terms[1][1] not in site_of:
            site_of[terms[1][1]] = terms[0][1]
        elif row.is_count and variables == customers[customer := owner.get(variables[0], 0)].variables.tolist():
            considered[customer] = min(considered[customer], row.upper)
        else:
            raise RefusalError("a row on a customer's variables is neither a link nor a count")
    costed = (ratio.variables.tolist() for ratio in problem.ratios if modelling.is_linear(ratio))
    is_counted = problem.fewest > 0 or problem.most < problem.variables
    if len(site_of) < len(owner) or is_counted or any(owner.keys() & variables for variables in costed):
        raise RefusalError("the customers' variables cannot be projected out")
    return site_of, considered, rows


def _market(customers: list[Ratio], place: dict[int, int], sites: int, considered: Array) -> Market:
    pulls, visits = np.zeros((len(customers), sites)), np.zeros((len(customers), sites), dtype=np.intp)
    for index, ratio in enumerate(customers):
        places = [place[variable] for variable in ratio.variables.tolist()]
        if len(set(places)) < len(places):
            raise RefusalError("a customer has two variables for one site")
        pulls[index, places], visits[index, places] = ratio.b / ratio.b0, ratio.variables
    order = np.argsort(-pulls, axis=1)
    demands = np.array([ratio.weight * ratio.a[0] / ratio.b[0] for ratio in customers])
    pulls, visits = np.take_along_axis(pulls, order, 1), np.take_along_axis(visits, order, 1)
    return Market(demands, pulls, order, visits, np.minimum(considered, sites + 1))


def _separate(market: Market, point: Array, tolerance: float) -> Iterator[lazy.Cut]:
    """Each customer's lower cut, if the point breaks it."""
    count = market.pulls.shape[1]
    opened = np.clip(point[:count], 0, 1)
    ordered = opened[market.sites]
    cuts = [_tangent(market, ordered), _submodular(market, ordered)]
    first, second = (constant + (slopes * ordered).sum(axis=1, keepdims=True) for constant, slopes in cuts)
    constant, slopes = (np.where(first < second, one, other) for one, other in zip(*cuts, strict=True))
    for customer in np.flatnonzero(point[count:] > np.minimum(first, second)[:, 0] + tolerance).tolist():
        places = np.flatnonzero(slopes[customer])
        columns = np.append(market.sites[customer, places], count + customer)
        yield lazy.Cut(columns, np.append(-slopes[customer, places], 1), float(constant[customer, 0]))


def _tangent(market: Market, ordered: Array) -> tuple[Array, Array]:
    """The share is concave in u, and u <= k t + sum of (pull - t)+ x for every t. No site adds more than is left."""
    is_spare = np.cumsum(ordered, axis=1) >= market.considered[:, None]
    threshold = (market.pulls * is_spare).max(axis=1, keepdims=True)
    total = (market.pulls * market.used(ordered)).sum(axis=1, keepdims=True)
    slope = (1 / (1 + total)) ** 2
    constant = _share(total) ** 2 + slope * market.considered[:, None] * threshold
    return constant, np.minimum(slope * np.maximum(market.pulls - threshold, 0), np.maximum(1 - constant, 0))


def _submodular(market: Market, ordered: Array) -> tuple[Array, Array]:
    """The share of a set of sites, plus what each other site would add to it. The set rounds the point."""
    reached = np.minimum(np.floor(np.cumsum(ordered, axis=1) + 1e-6), market.considered[:, None])
    is_member = np.diff(reached, axis=1, prepend=0) > 0
    total = (market.pulls * is_member).sum(axis=1, keepdims=True)
    is_full = reached[:, -1:] >= market.considered[:, None]
    displaced = np.where(is_full, np.where(is_member, market.pulls, np.inf).min(axis=1, keepdims=True), 0)
    gains = _share(total + np.maximum(market.pulls - displaced, 0)) - _share(total)
    return _share(total), np.where(is_member, 0, gains)


def _share(total: Array) -> Array:
    return total / (1 + total)
