"""SCIP's models against enumeration."""

import itertools
import unittest

import capture
import cases
import conic
import nonlinear
import problem
import queues
import scip
import tailored
from pyscipopt import SCIP_PARAMSETTING


class Scip(unittest.TestCase):
    def assert_solves(self, formulation, document, optimum):
        # On nine variables these only cost time.
        formulation.model.setHeuristics(SCIP_PARAMSETTING.OFF)
        formulation.model.setSeparating(SCIP_PARAMSETTING.OFF)
        answer = scip.solve(formulation, time_limit=600, gap=0)
        self.assertEqual(answer.status, "infeasible" if optimum is None else "optimal")
        if optimum is not None:
            self.assertEqual(cases.value(document, answer.selected), optimum)
            self.assertAlmostEqual(answer.bound, optimum, delta=1e-4 * max(1, abs(optimum)))

    def test_only_the_nonlinear_model_takes_limits_on_ratios_and_worst_cases(self):
        for document in map(cases.sided, range(4)):
            self.assert_solves(nonlinear.build(problem.parse(document)), document, cases.optimum(document))
            self.assertRaises(problem.RefusalError, tailored.build, problem.parse(document))

    def test_the_nonlinear_model_has_the_problems_optimum(self):
        for family, seed in itertools.product(cases.FAMILIES, range(4)):
            document = cases.problem(family, seed)
            with self.subTest(family=family, seed=seed):
                self.assert_solves(nonlinear.build(problem.parse(document)), document, cases.optimum(document))

    def test_the_tailored_models_have_the_problems_optimum(self):
        for seed in range(8):
            for kind, document in [
                (conic, cases.problem("real", seed)),
                (capture, cases.market(seed, considered=None)),
                (capture, cases.market(seed, considered=1 + seed % 2)),
                (queues, cases.queues(seed)),
            ]:
                with self.subTest(kind=kind.__name__, seed=seed):
                    self.assert_solves(kind.build(problem.parse(document)), document, cases.optimum(document))

    def test_a_tailored_model_refuses_other_kinds(self):
        for kind in (capture, conic, queues):
            self.assertRaises(problem.RefusalError, kind.build, problem.parse(cases.problem("signed", 0)))
