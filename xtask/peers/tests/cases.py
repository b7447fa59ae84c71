"""Seeded small problems in hyp/1, and their values in exact arithmetic."""

import itertools
import random
from fractions import Fraction

AWKWARD_NAMES = ["a b", "a_b", "e1", "End", "1st <= 2", "x0", "-inf", "é" * 300, "\\ * $ : [y0]"]

FAMILIES = {
    "positive": lambda rng: rng.randint(1, 100),
    "signed": lambda rng: rng.randint(-100, 100),
    "real": lambda rng: rng.uniform(0.01, 0.3),
    "capture": lambda rng: rng.uniform(0.01, 3),
    # Exports of these are scaled.
    "large": lambda rng: rng.randint(100, 100_000),
    "tiny": lambda rng: rng.uniform(1e-9, 1e-8),
}


def problem(family, seed):
    rng, n = random.Random(f"{family} {seed}"), len(AWKWARD_NAMES)

    def affine():
        return {"constant": FAMILIES[family](rng), "coefficients": [FAMILIES[family](rng) for _ in range(n)]}

    def ratio():
        denominator = affine()
        numerator = {**denominator, "constant": 0} if family == "capture" else affine()
        return {"weight": rng.choice([1, 1, 2.5, -1]), "numerator": numerator, "denominator": denominator}

    sizes = [rng.randint(-1, 5) for _ in range(n)]
    return {
        "format": "hyp/1",
        "name": "two words * ENDATA",
        "sense": ["max", "min"][seed % 2],
        "variables": AWKWARD_NAMES,
        "ratios": [ratio(), ratio()],
        "cardinality": rng.choice([{}, {"min": 3, "max": 3}, {"min": 2, "max": 5}]),
        # Every fourth problem has no feasible selection.
        "constraints": [{"name": "Subject To: a + b", "coefficients": sizes, "max": -20 if seed % 4 == 3 else 9}],
        "denominators": ["positive", "nonzero"][seed // 2 % 2],
    }


def sided(seed):
    """The worse of two sums, under a limit on a third."""
    first, second, third = (problem("real", 4 * seed + offset) for offset in range(3))
    level = value({**third, "cardinality": {}, "constraints": []}, [0, 4, 7])
    scenarios, limit = [{"ratios": first.pop("ratios")}, {"ratios": second["ratios"]}], ["min", "max"][seed // 2 % 2]
    limited = [{"ratios": third["ratios"], limit: level + 1e-3}]
    return first | {"sense": ["max", "min"][seed % 2], "scenarios": scenarios, "ratio_constraints": limited}


def _form(n, terms, **more):
    return {"coefficients": [terms.get(index, 0) for index in range(n)], **more}


def _document(sense, n, ratios, rows):
    document = {"sense": sense, "variables": [f"v{index}" for index in range(n)], "ratios": ratios, "constraints": rows}
    return document | {"cardinality": {}, "denominators": "positive"}


def market(seed, considered):
    """Sites with costs. Customers who consider only some have variables of their own."""
    rng, (sites, customers) = random.Random(seed), (3, 2) if considered else (9, 12)
    n = sites * (1 + customers) if considered else sites
    costs = _form(n, {site: -rng.uniform(0.1, 1) for site in range(sites)})
    ratios, rows = [{"weight": 1, "numerator": costs, "denominator": _form(n, {}, constant=1)}], []
    for customer in range(1, customers + 1):
        own = [site + (sites * customer if considered else 0) for site in range(sites)]
        pulls = _form(n, {variable: rng.lognormvariate(0, 1) for variable in own})
        ratios.append({"weight": rng.uniform(1, 4), "numerator": pulls, "denominator": {**pulls, "constant": 2}})
        if considered:
            rows.append(_form(n, dict.fromkeys(own, 1), max=considered))
            rows += [_form(n, {variable: 1, site: -1}, max=0) for site, variable in enumerate(own)]
    return _document("max", n, ratios, rows)


def queues(seed):
    """Three loads that earn if served, and two servers with two speeds each."""
    rng, n = random.Random(seed), 10
    costs = _form(n, {index: rng.uniform(-5, -1) if index < 6 else rng.uniform(0.5, 2) for index in range(n)})
    ratios = [{"weight": 1, "numerator": costs, "denominator": _form(n, {}, constant=1)}]
    rows = [_form(n, {index: 1, index + 1: 1}, max=1) for index in range(0, n, 2)]
    for server in range(2):
        loads = {index: rng.uniform(0.5, 2) for index in range(server, 6, 2)}
        terms = {index: -load for index, load in loads.items()} | {6 + 2 * server: 2, 7 + 2 * server: 4}
        ratios.append({"weight": 1, "numerator": _form(n, loads), "denominator": _form(n, terms, constant=1)})
    return _document("min", n, ratios, rows)


def value(document, selected):
    """The objective, or None if the selection is not feasible."""

    def at(function):
        return Fraction(function.get("constant", 0)) + sum(Fraction(function["coefficients"][i]) for i in selected)

    counts = document["cardinality"]
    if not counts.get("min", 0) <= len(selected) <= counts.get("max", len(selected)):
        return None
    if any(at(row) > row["max"] for row in document["constraints"]):
        return None
    if "scenarios" in document:
        plain = {key: document[key] for key in ("cardinality", "constraints", "denominators")}
        for own in document["ratio_constraints"]:
            if not own.get("min", -1e300) <= value(plain | own, selected) <= own.get("max", 1e300):
                return None
        return (min if document["sense"] == "max" else max)(
            value(plain | own, selected) for own in document["scenarios"]
        )
    parts = [(Fraction(r["weight"]), at(r["numerator"]), at(r["denominator"])) for r in document["ratios"]]
    if any(below == 0 or (below < 0 and document["denominators"] == "positive") for _, _, below in parts):
        return None
    return float(sum(weight * above / below for weight, above, below in parts))


def optimum(document):
    n = len(document["variables"])
    subsets = (subset for size in range(n + 1) for subset in itertools.combinations(range(n), size))
    values = [found for subset in subsets if (found := value(document, subset)) is not None]
    return (max if document["sense"] == "max" else min)(values, default=None)
