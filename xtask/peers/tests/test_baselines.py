import itertools
import math
import random
import unittest

import baselines
import cases
import problem


def selection(heuristic, document):
    return baselines.run(heuristic, problem.parse(document), math.inf).selected


class Baselines(unittest.TestCase):
    def test_revenue_order_is_optimal_for_one_segment(self):
        for seed in range(10):
            rng = random.Random(seed)
            weights = [rng.random() for _ in range(8)]
            numerator = {"coefficients": [rng.uniform(1, 3) * weight for weight in weights]}
            ratio = {"weight": 1, "numerator": numerator, "denominator": {"constant": 1, "coefficients": weights}}
            document = {"sense": "max", "variables": list("abcdefgh"), "ratios": [ratio]}
            document |= {"cardinality": {}, "constraints": [], "denominators": "positive"}
            found = selection(baselines.revenue_ordered, document)
            self.assertEqual(cases.value(document, found), cases.optimum(document))

    def test_no_flip_or_swap_improves_on_greedy_swap(self):
        for family, seed in itertools.product(cases.FAMILIES, range(3)):
            document = cases.problem(family, seed)
            found, sign = set(selection(baselines.greedy_swap, document)), 1 if document["sense"] == "max" else -1
            others = set(range(len(document["variables"]))) - found
            for leaving, entering in itertools.product([None, *found], [None, *others]):
                value = cases.value(document, (found | {entering}) - {leaving, None})
                if value is not None:
                    self.assertLessEqual(sign * value, sign * cases.value(document, found) + 1e-9, (family, seed))

    def test_an_infeasible_problem_gives_no_selection(self):
        for heuristic in (baselines.revenue_ordered, baselines.greedy_swap):
            self.assertIsNone(selection(heuristic, cases.problem("positive", 3)))
